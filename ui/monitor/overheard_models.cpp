#include "ui/monitor/overheard_models.h"

#include "ui/registers/value_status.h"
#include "ui/widgets/controls.h"

namespace rtulab::ui {

SlaveStatisticsModel::SlaveStatisticsModel(const BusPicture& picture)
    : TableModel({tr("Slave"), tr("Requests"), tr("Errors"), tr("Mean reply"), tr("Longest")}), picture_(picture) {}

void SlaveStatisticsModel::refresh() {
    const auto copy = [this] { rows_.assign(picture_.slaves().begin(), picture_.slaves().end()); };
    // A new slave can push the others down, and a selection must not slip onto another.
    if (picture_.slaves().size() != rows_.size())
        return replaceRows(picture_.slaves().size(), copy);
    copy();
    refreshRows(rows_.size());
}

CellView SlaveStatisticsModel::cell(int row, int column) const {
    const auto& [slave, counters] = rows_[static_cast<std::size_t>(row)];
    const auto mean = counters.meanReplyTime();
    const std::array<CellView, 5> cells{
        {{slave == SlaveId::Broadcast ? tr("0, all") : QString::number(number(slave))},
         {QString::number(counters.requests)},
         {QString::number(counters.errors), counters.errors > 0 ? Tone::Bad : Tone::Plain},
         {mean ? qs(durationText(*mean)) : "–"},
         {mean ? qs(durationText(counters.longestReplyTime)) : "–"}}};
    return cells[static_cast<std::size_t>(column)];
}

namespace {

bool follows(const Track& track, const OverheardValue& known) {
    return track.slave == known.slave && track.point.block() == Block(known.table, known.address);
}

} // namespace

OverheardValuesModel::OverheardValuesModel(LiveValues& values, BusId bus, TrendSet& trends)
    : TableModel(
          {tr("Plot, slave"), tr("Address"), tr("Ref."), tr("Hex"), tr("Unsigned"), tr("Signed"), tr("Last seen")}),
      values_(values), bus_(bus), picture_(values.picture(bus)), trends_(trends) {}

void OverheardValuesModel::check(int row, int /*column*/, bool checked) {
    const OverheardValue& known = picture_.values()[static_cast<std::size_t>(row)];
    std::vector<Track> wanted;
    for (const Track& track : trends_.tracks())
        if (!follows(track, known))
            wanted.push_back({track.device, track.slave, track.point});
    if (checked)
        wanted.push_back(
            {values_.overheardDevice(bus_, known.slave), known.slave, rawPoint(known.table, known.address)});
    trends_.plot(std::move(wanted));
}

CellView OverheardValuesModel::cell(int row, int column) const {
    if (std::cmp_greater_equal(row, picture_.values().size()))
        return {};
    const OverheardValue& known = picture_.values()[static_cast<std::size_t>(row)];
    const LiveValue value =
        values_.value(values_.overheardDevice(bus_, known.slave), rawPoint(known.table, known.address));
    const Word word = value.words[0];
    const Tone tone = value.usable() ? Tone::Plain : Tone::Muted;
    // A capture's times are not on this machine's running clock.
    const Duration age = Clock::now() - *value.time;
    const bool live = age >= Duration::zero();
    const bool lit = live && isHighlighted(value);
    const QString how = known.written ? tr("Written") : tr("Read");
    const QString when = !live ? how : age < 2s ? tr("%1 just now").arg(how) : tr("%1 %2 s ago").arg(how).arg(age / 1s);
    const std::array<CellView, 7> cells{
        {{.text = QString::number(number(known.slave)),
          .checked = std::ranges::any_of(trends_.tracks(), [&](const Track& track) { return follows(track, known); })},
         {QString::number(number(known.address))},
         {qs(referenceText(known.table, known.address))},
         {holdsBits(known.table) ? QString() : QString::asprintf("%04X", word), tone, true, lit},
         {QString::number(word), tone, true, lit},
         {holdsBits(known.table) ? QString() : QString::number(static_cast<std::int16_t>(word)), tone, true, lit},
         value.usable() ? CellView{when, Tone::Muted} : CellView{tr("%1; then failed").arg(when), Tone::Bad}}};
    return cells[static_cast<std::size_t>(column)];
}

} // namespace rtulab::ui
