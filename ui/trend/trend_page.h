#pragma once

#include "ui/session/context.h"
#include "ui/session/page.h"
#include "ui/table/rows_model.h"

#include <QString>
#include <QTimer>
#include <QWidget>
#include <functional>

class QShowEvent;
class QSplitter;

namespace rtulab {
class TrendSet;
}

namespace rtulab::ui {

class DataTable;
class MessageLine;
class TrendChart;

/// The ticked points of all buses over time, with their legend.
class TrendPage final : public Page {
    Q_OBJECT

public:
    /// `title` gives the heading of an exported picture.
    TrendPage(const Context& context, std::function<QString()> title);

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    QWidget* makeToolRow();
    void showTracks();
    void refresh();
    void showLegend();
    void removeSelected();

    Context context_;
    TrendSet& trends_;
    std::function<QString()> title_;
    TrendChart* chart_;
    QWidget* chartArea_;
    RowsModel legend_;
    DataTable* legendView_;
    MessageLine* message_;
    QSplitter* splitter_ = nullptr;
    bool legendSizedByUser_ = false;
    QTimer refresher_;
};

} // namespace rtulab::ui
