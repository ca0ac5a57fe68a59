#include "core/registers/history.h"

#include <cmath>

namespace rtulab {
namespace {
constexpr std::size_t kSummarySize = 64;
}

void History::add(Sample sample) {
    const bool gap = !sample.value || !std::isfinite(*sample.value);
    if (gap && (points_.empty() || std::isnan(points_.back().value)))
        return;
    if (points_.size() >= capacity_ + kSummarySize) {
        points_.erase(points_.begin(), points_.begin() + kSummarySize);
        summaries_.pop_front();
    }
    if (points_.size() % kSummarySize == 0)
        summaries_.push_back({HUGE_VAL, -HUGE_VAL, false, {}});
    points_.push_back({points_.empty() ? sample.time : std::max(sample.time, points_.back().time),
                       gap ? std::nan("") : *sample.value});
    Summary& summary = summaries_.back();
    summary.hasGap = summary.hasGap || gap;
    summary.last = points_.back();
    if (gap)
        return;
    const double value = *sample.value;
    summary.lowest = std::min(summary.lowest, value);
    summary.highest = std::max(summary.highest, value);
    extremes_ = extremes_ ? std::pair(std::min(extremes_->first, value), std::max(extremes_->second, value))
                          : std::pair(value, value);
}

Sample History::at(std::size_t index) const {
    const Stored& point = points_[index];
    return {point.time, std::isnan(point.value) ? std::nullopt : std::optional(point.value)};
}

std::size_t History::firstAfter(Instant time) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(points_, time, {}, &Stored::time) - points_.begin());
}

std::optional<Sample> History::sampleAt(Instant time) const {
    const std::size_t after = firstAfter(time);
    return after > 0 ? std::optional(at(after - 1)) : std::nullopt;
}

std::vector<PixelColumn> History::reduce(Instant from, Instant to, int columns) const {
    const double columnsPerSecond = columns / toSeconds(to - from);
    const auto columnOf = [&](Instant time) {
        return static_cast<int>(std::clamp(std::floor(toSeconds(time - from) * columnsPerSecond), -1e6, 1e6));
    };
    std::vector<PixelColumn> reduced;
    bool joins = false;
    // Samples before this surely belong to the last column, which spares them the arithmetic.
    Instant sameColumnUntil = Instant::min();
    const auto widenLast = [&reduced](double lowest, double highest, double last) {
        PixelColumn& column = reduced.back();
        column.lowest = std::min(column.lowest, lowest);
        column.highest = std::max(column.highest, highest);
        column.last = last;
    };
    const std::size_t end = std::min(firstAfter(to) + 1, points_.size());
    for (std::size_t index = std::max<std::size_t>(firstAfter(from), 1) - 1; index < end; ++index) {
        if (joins && index % kSummarySize == 0 && index + kSummarySize <= end) {
            const Summary& run = summaries_[index / kSummarySize];
            if (!run.hasGap && run.last.time < sameColumnUntil) {
                widenLast(run.lowest, run.highest, run.last.value);
                index += kSummarySize - 1;
                continue;
            }
        }
        const Stored& point = points_[index];
        if (std::isnan(point.value)) {
            joins = false;
            continue;
        }
        if (point.time >= sameColumnUntil) {
            const int x = columnOf(point.time);
            sameColumnUntil = from + fromMilliseconds(1000 * (x + 0.999) / columnsPerSecond);
            if (reduced.empty() || reduced.back().x != x)
                reduced.push_back({x, point.value, point.value, point.value, point.value, joins});
        }
        joins = true;
        widenLast(point.value, point.value, point.value);
    }
    return reduced;
}

} // namespace rtulab
