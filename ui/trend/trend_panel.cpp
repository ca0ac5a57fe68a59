#include "ui/trend/trend_panel.h"

#include "ui/connection/bus_session.h"
#include "ui/trend/trend_chart.h"
#include "ui/trend/trend_export.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QBuffer>
#include <QHeaderView>
#include <QMenu>
#include <QTableWidget>

namespace rtulab::ui {
namespace {
enum Column { Name, Current, Lowest, Highest, Columns };
}

TrendPanel::TrendPanel(const TrendSet& trends, const BusSession& session)
    : trends_(trends), session_(session), plotArea_(column({})),
      legend_(named(new QTableWidget(0, Columns), tr("Legend"))), message_(new MessageLine),
      pause_(
          named(toggleButton(tr("Pause"), [this](bool paused) { chart_->setPaused(paused); }), tr("Pause the trend"))) {
    legend_->setHorizontalHeaderLabels({tr("Point"), tr("Now"), tr("Lowest"), tr("Highest")});
    legend_->verticalHeader()->hide();
    legend_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 7);
    legend_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    legend_->horizontalHeader()->setSectionResizeMode(Name, QHeaderView::Stretch);
    for (const auto& [section, characters] : {std::pair(Current, 11), {Lowest, 8}, {Highest, 8}})
        legend_->setColumnWidth(section, characters * fontMetrics().horizontalAdvance('0'));
    legend_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    legend_->setSelectionMode(QAbstractItemView::NoSelection);
    legend_->setTabKeyNavigation(false);
    legend_->setShowGrid(false);
    legend_->setMinimumHeight(60);

    QPushButton* exporting = named(menuButton(tr("Export")), tr("Export the trend"));
    exporting->menu()->addAction(tr("PNG…"), this, [this] {
        askToSave(message_, tr("Export the trend"), "trend.png",
                  [this](const std::string& path) { return exportPng(path); });
    });
    exporting->menu()->addAction(tr("CSV…"), this, [this] {
        askToSave(message_, tr("Export the trend"), "trend.csv", [this](const std::string& path) {
            return exportTracks(trends_.tracks(), session_.toWallClock(), path);
        });
    });
    controls_ = widgetOf(row({pause_, button(tr("Zoom in"), [this] { chart_->zoom(2); }),
                              button(tr("Zoom out"), [this] { chart_->zoom(0.5); }), exporting}));
    QWidget* side = widgetOf(column({legend_, message_, controls_}));
    side->setFixedWidth(fontMetrics().averageCharWidth() * 58);
    setLayout(row({plotArea_, side}));
    hide();

    refresher_.setSingleShot(true);
    connect(&refresher_, &QTimer::timeout, this, &TrendPanel::refresh);
    connect(&trends_, &TrendSet::tracksChanged, this, &TrendPanel::showTracks);
    connect(&trends_, &TrendSet::samplesAdded, this, [this] {
        if (isVisible() && !refresher_.isActive())
            refresher_.start(100ms);
    });
}

void TrendPanel::showTracks() {
    if (chart_ == nullptr && !trends_.tracks().empty()) {
        plotArea_->addWidget(chart_ = new TrendChart(trends_));
        tabBefore(chart_, legend_);
        connect(chart_, &TrendChart::cursorMoved, this, &TrendPanel::showLegend);
        connect(chart_, &TrendChart::pausedByPanning, this, [this] { pause_->setChecked(true); });
    }
    if (chart_ == nullptr)
        return;
    chart_->rebuildAxes();
    setHidden(trends_.tracks().empty());
    message_->say(Tone::Warning, trends_.isOverfull()
                                     ? tr("Only the first %1 ticked points are plotted.").arg(TrendSet::kMaxTracks)
                                     : QString());
    showLegend();
}

void TrendPanel::refresh() {
    if (chart_ == nullptr)
        return;
    chart_->redraw();
    showLegend();
}

void TrendPanel::showLegend() {
    const auto cursor = chart_->cursorTime();
    legend_->horizontalHeaderItem(Current)->setText(cursor ? tr("At cursor") : tr("Now"));
    legend_->setRowCount(static_cast<int>(trends_.tracks().size()));
    int index = 0;
    for (const Track& track : trends_.tracks()) {
        const auto sample = track.history.sampleAt(cursor.value_or(kNever));
        const auto value = sample ? sample->value : std::nullopt;
        const auto& extremes = track.history.extremes();
        const bool beyond = value && isBeyondLimits(track.point, *value);
        const QStringList texts{"━ " + qs(printable(track.point.name)),
                                value ? (beyond ? "⚠ " : "") + qs(shownWithUnit(track.point, *value)) : "–",
                                extremes ? qs(shownText(track.point, extremes->first)) : "–",
                                extremes ? qs(shownText(track.point, extremes->second)) : "–"};
        for (int section = 0; section < Columns; ++section) {
            if (legend_->item(index, section) == nullptr)
                legend_->setItem(index, section, new QTableWidgetItem);
            legend_->item(index, section)->setText(texts[section]);
        }
        legend_->item(index, Name)
            ->setToolTip(plainTip(tr("Slave %1, %2").arg(number(track.slave)).arg(qs(track.point.block().text()))));
        legend_->item(index++, Name)->setForeground(trackColour(track));
    }
}

Result<Saved> TrendPanel::exportPng(const std::string& path) {
    controls_->hide();
    QBuffer buffer;
    grab().save(&buffer, "PNG");
    controls_->show();
    return saveFile(path, buffer.data().toStdString());
}

} // namespace rtulab::ui
