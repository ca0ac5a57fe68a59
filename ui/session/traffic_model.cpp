#include "ui/session/traffic_model.h"

#include "core/runtime/traffic_names.h"
#include "ui/session/traffic_cells.h"
#include "ui/widgets/colours.h"

#include <QDateTime>
#include <QString>
#include <algorithm>
#include <set>

namespace rtulab::ui {
namespace {

/// Filtering goes in slices this long, so that the window stays responsive.
constexpr Duration kSlice = 12ms;

} // namespace

TrafficModel::TrafficModel(const TrafficNames& names, Timebase timebase)
    : TableModel(transactionColumns(timebase)), names_(names), timebase_(timebase) {
    sliceTimer_.setSingleShot(true);
    connect(&sliceTimer_, &QTimer::timeout, this, &TrafficModel::catchUp);
}

std::optional<LineSettings> TrafficModel::lineAt(RecordStore::Number number) const {
    const auto after = lines_.upper_bound(number);
    return after != lines_.begin() ? std::prev(after)->second : std::nullopt;
}

void TrafficModel::append(const Records& records, const std::optional<LineSettings>& line) {
    if (lineAt(store_.end()) != line)
        lines_[store_.end()] = line;
    while (lines_.size() > 1 && std::next(lines_.begin())->first <= store_.first())
        lines_.erase(lines_.begin());
    if (store_.end() == 0 && !records.empty())
        origin_ = records.front().time;
    // The two clocks are read a moment apart, which must not make the last digit flicker.
    if (const Duration offset = clockOffsetOf(timebase_); std::chrono::abs(offset - clockOffset_) > 20ms)
        clockOffset_ = offset;
    for (const Record& record : records)
        store_.add(record);
    const auto kept = std::ranges::lower_bound(shown_, store_.firstToKeep(), {}, &Row::key);
    dropFirstRows(static_cast<std::size_t>(kept - shown_.begin()), [&] {
        shown_.erase(shown_.begin(), kept);
        store_.trim();
        unpacked_.reset();
    });
    if (!isCatchingUp())
        catchUp();
}

void TrafficModel::examine(RecordStore::Number number) {
    constexpr RecordStore::Number kNumberMask = (RecordStore::Number{1} << 59U) - 1;
    const auto request = rowKind_ == Rows::Transactions ? store_.requestOf(number) : std::nullopt;
    // The store looks back for fewer than 16 records.
    const RecordStore::Number distance = request ? number - *request : 0;
    for (auto row = shown_.rbegin(); request && row != shown_.rend() && row->number >= *request; ++row)
        if (row->number == *request) {
            row->distance = distance & 15U;
            return;
        }
    if (store_.matches(number, trafficFilter_))
        shown_.push_back({number & kNumberMask, distance & 15U});
}

void TrafficModel::catchUp() {
    const Instant until = Clock::now() + kSlice;
    for (examined_ = std::max(examined_, store_.first()); examined_ < store_.end(); ++examined_) {
        if (examined_ % 4096 == 0 && Clock::now() > until) {
            sliceTimer_.start(0);
            break;
        }
        examine(examined_);
    }
    unpacked_.reset();
    refresh();
}

void TrafficModel::clear() {
    store_.clear();
    lost_ = 0;
    lines_.clear();
    restart();
    emit cleared();
}

void TrafficModel::restart() {
    examined_ = 0;
    replaceRows(0, [this] {
        shown_.clear();
        unpacked_.reset();
    });
    catchUp();
}

void TrafficModel::setTrafficFilter(TrafficFilter filter) {
    trafficFilter_ = std::move(filter);
    restart();
}

void TrafficModel::setRows(Rows rows) {
    setColumns(rows == Rows::Frames ? frameColumns(timebase_) : transactionColumns(timebase_));
    rowKind_ = rows;
    restart();
}

void TrafficModel::setTimes(Times times) {
    times_ = times;
    refresh();
}

const TrafficModel::Exchange& TrafficModel::exchangeAt(int row) const {
    if (unpacked_ && unpacked_->first == row)
        return unpacked_->second;
    const Row& shown = shown_[static_cast<std::size_t>(row)];
    Exchange exchange;
    const bool isRequest = shown.key() < store_.end() && store_.kindAt(shown.key()) == RecordKind::Request;
    const RecordStore::Number distance = shown.distance;
    for (const auto number : std::set{shown.key(), isRequest ? shown.key() + distance : shown.key() - distance})
        if (number >= store_.first() && number < store_.end())
            (store_.kindAt(number) == RecordKind::Request ? exchange.request : exchange.answer) = store_.at(number);
    // While the store is being cleared, a view may still ask for a row that is about to go.
    if (!exchange.request && !exchange.answer)
        exchange.answer.emplace();
    return unpacked_.emplace(row, std::move(exchange)).second;
}

CellView TrafficModel::timeCell(Instant time) const {
    if (timebase_ == Timebase::Numbered)
        return numberCell(frameNumberAt(time), Tone::Muted);
    const QDateTime moment = dateTimeOf(time, clockOffset_);
    return {.text = times_ == Times::Clock ? moment.time().toString("HH:mm:ss.zzz")
                                           : QString::number(toSeconds(time - origin_), 'f', 3),
            .tone = Tone::Muted,
            .tip = moment.date().toString(Qt::ISODate),
            .number = toSeconds(time - origin_)};
}

CellView TrafficModel::cell(int row, int column) const {
    const Exchange& exchange = exchangeAt(row);
    if (column == Time)
        return timeCell(exchange.request ? exchange.request->time : exchange.answer->time);
    return rowKind_ == Rows::Frames ? frameCell(exchange.last(), static_cast<FrameColumn>(column), names_)
                                    : transactionCell(exchange, static_cast<Column>(column), names_);
}

} // namespace rtulab::ui
