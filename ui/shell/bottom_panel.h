#pragma once

#include "ui/session/context.h"

#include <QStackedWidget>
#include <QWidget>
#include <map>

class QTabBar;
class QToolButton;

namespace rtulab::ui {

class BusSession;
class TrafficPanel;

/// Traffic, problems and writes, below the views. It folds down to its tabs.
class BottomPanel final : public QWidget {
    Q_OBJECT

public:
    enum class Tab { Traffic, Problems, Writes };

    explicit BottomPanel(const Context& context);

    /// Whose traffic it shows; null for none.
    void setBus(BusSession* session);
    /// Null while there is no bus.
    TrafficPanel* traffic() const;
    /// Unfolds it, and gives that tab the focus.
    void showTab(Tab tab);
    bool isFolded() const { return pages_->isHidden(); }
    void setFolded(bool folded);

signals:
    void foldedChanged();

private:
    void showCounts();

    Context context_;
    QTabBar* tabs_;
    QToolButton* fold_;
    QStackedWidget* pages_;
    QStackedWidget* traffics_;
    /// Each is made when first shown.
    std::map<BusId, TrafficPanel*> panels_;
};

} // namespace rtulab::ui
