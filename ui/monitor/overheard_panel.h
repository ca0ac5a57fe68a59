#pragma once

#include "ui/monitor/overheard_models.h"
#include "ui/session/context.h"
#include "ui/widgets/layouts.h"

#include <QTimer>
#include <QWidget>
#include <string>
#include <vector>

class QMenu;
class QShowEvent;

namespace rtulab {
class BusPicture;
class Document;
} // namespace rtulab

namespace rtulab::ui {

class BusSession;
class DataTable;
class MessageLine;

/// The slaves and values that a monitor has heard or a capture holds, with the ways to name and clone them.
class OverheardPanel final : public QWidget {
    Q_OBJECT

public:
    /// `workspace` is where maps can be borrowed from. The commands are offered by `page`, and `leading` are its own
    /// buttons.
    OverheardPanel(const Context& context, BusSession& session, const Document& workspace, QWidget* page,
                   std::vector<LayoutItem> leading);

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    void fillMapMenu(QMenu& menu);
    /// For the selected slaves or the only one; otherwise it asks.
    void useMap(const std::string& name, const PointList& points);
    std::vector<SlaveId> chosenSlaves() const;
    std::vector<Device> clones();
    void saveMap();
    void refresh();

    Context context_;
    BusSession& session_;
    const Document& workspace_;
    const BusPicture& picture_;
    SlaveStatisticsModel slaves_;
    OverheardValuesModel values_;
    DataTable* slavesView_;
    MessageLine* message_;
    QTimer refresher_;
};

} // namespace rtulab::ui
