#include "ui/traffic/writes_panel.h"

#include "ui/session/timebase.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QScrollBar>

namespace rtulab::ui {
namespace {

enum WriteColumn { WriteTime, WriteBus, WriteSlave, WriteTarget, WriteOld, WriteNew, WriteOutcome };

Tone toneOfWrite(LoggedWrite::Result result) {
    using enum LoggedWrite::Result;
    return result == Failed || result == Unanswered                         ? Tone::Bad
           : result == ReadsBackOtherwise                                   ? Tone::Warning
           : result == Confirmed || result == LoggedWrite::Result::ReadBack ? Tone::Good
                                                                            : Tone::Muted;
}

} // namespace

WritesModel::WritesModel(const Context& context)
    : TableModel({figuresColumn(context.sessions.timebase() == Timebase::Numbered ? tr("Frame") : tr("Time"), 11),
                  {tr("Bus"), 6},
                  figuresColumn(tr("Slave"), 3),
                  {tr("Written to"), 16},
                  figuresColumn(tr("Old"), 9),
                  figuresColumn(tr("New"), 9),
                  restColumn(tr("Result"), 24)}),
      context_(context), log_(context.sessions.writes()), dropped_(log_.dropped()),
      clockOffset_(clockOffsetOf(context.sessions.timebase())) {
    connect(&log_, &WriteLog::changed, this, &WritesModel::follow);
    follow();
}

void WritesModel::follow() {
    dropFirstRows(std::min<std::uint64_t>(log_.dropped() - dropped_, held_), [this] { dropped_ = log_.dropped(); });
    refreshRows(held_ = log_.writes().size());
}

CellView WritesModel::cell(int row, int column) const {
    const std::uint64_t place = dropped_ + static_cast<std::uint64_t>(row) - log_.dropped();
    // The log drops its oldest writes a moment before their rows go.
    if (place >= log_.writes().size())
        return {};
    const LoggedWrite& write = log_.writes()[place];
    switch (column) {
    case WriteTime:
        return context_.sessions.timebase() == Timebase::Numbered
                   ? numberCell(frameNumberAt(write.time), Tone::Muted)
                   : CellView{.text = dateTimeOf(write.time, clockOffset_).toString("HH:mm:ss.zzz"),
                              .tone = Tone::Muted,
                              .tip = dateTimeOf(write.time, clockOffset_).date().toString(Qt::ISODate),
                              .number = row};
    case WriteBus: {
        const Bus* bus = context_.document.workspace().bus(write.bus);
        return {bus != nullptr ? qs(printable(bus->name)) : tr("removed")};
    }
    case WriteSlave:
        return numberCell(number(write.request.slave));
    case WriteTarget:
        return {qs(write.targetText())};
    case WriteOld:
        return write.before.empty() ? CellView{tr("not known"), Tone::Muted} : CellView{qs(write.oldText())};
    case WriteNew:
        return {qs(write.newText())};
    default:
        return {qs(write.resultText()), toneOfWrite(write.result)};
    }
}

WritesPanel::WritesPanel(const Context& context) : model_(context) {
    auto* table = new DataTable(tr("Writes"), model_);
    table->setEmptyState(
        tr("No writes. Each one is listed here: yours, a master's to an emulated device, and any that is overheard."));
    table->columns().setUseless(WriteBus, context.sessions.timebase() != Timebase::Live);
    setLayout(column({table}));
    setStartFocus(this, table);
    QScrollBar* bar = table->verticalScrollBar();
    connect(bar, &QScrollBar::valueChanged, this, [this, bar](int value) { following_ = value == bar->maximum(); });
    connect(bar, &QScrollBar::rangeChanged, this, [this, bar] {
        if (following_)
            bar->setValue(bar->maximum());
    });
}

} // namespace rtulab::ui
