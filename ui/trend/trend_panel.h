#pragma once

#include "core/files/save_file.h"
#include "ui/trend/trend_set.h"

#include <QTimer>
#include <QWidget>

class QPushButton;
class QTableWidget;

namespace rtulab::ui {

class BusSession;
class MessageLine;
class TrendChart;

/// The plot with its legend and controls. It is there only while something is ticked.
class TrendPanel final : public QWidget {
    Q_OBJECT
public:
    TrendPanel(const TrendSet& trends, const BusSession& session);

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    void showTracks();
    void refresh();
    void showLegend();
    Result<Saved> exportPng(const std::string& path);

    const TrendSet& trends_;
    const BusSession& session_;
    QLayout* plotArea_;
    /// Made when first needed, since Qt Charts takes time to set up.
    TrendChart* chart_ = nullptr;
    QTableWidget* legend_;
    QWidget* controls_;
    MessageLine* message_;
    QPushButton* pause_;
    QTimer refresher_;
};

} // namespace rtulab::ui
