#include "core/registers/history.h"

#include <ranges>

namespace rtulab {

void History::add(Sample sample) {
    const bool gap = !sample.value || !std::isfinite(*sample.value);
    if (gap && (size_ == 0 || std::isnan(stored(size_ - 1).value)))
        return;
    const Stored point{size_ == 0 ? sample.time : std::max(sample.time, stored(size_ - 1).time),
                       gap ? std::nan("") : *sample.value};
    if (size_ >= capacity_ + kPageSize) {
        pages_.pop_front();
        size_ -= kPageSize;
    }
    const std::size_t slot = size_++ % kPageSize;
    Page& page = slot == 0 ? pages_.emplace_back() : pages_.back();
    page.points[slot] = point;
    Summary& summary = page.summaries[slot / kRunSize];
    summary.hasGap = summary.hasGap || gap;
    summary.last = point;
    if (gap)
        return;
    const double value = *sample.value;
    summary.lowest = std::min(summary.lowest, value);
    summary.highest = std::max(summary.highest, value);
    extremes_ = extremes_ ? std::pair(std::min(extremes_->first, value), std::max(extremes_->second, value))
                          : std::pair(value, value);
}

Sample History::at(std::size_t index) const {
    const Stored& point = stored(index);
    return {point.time, std::isnan(point.value) ? std::nullopt : std::optional(point.value)};
}

std::size_t History::firstAfter(Instant time) const {
    const auto indices = std::views::iota(std::size_t{0}, size_);
    const auto isNotAfter = [&](std::size_t index) { return stored(index).time <= time; };
    return static_cast<std::size_t>(std::ranges::partition_point(indices, isNotAfter) - indices.begin());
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
    const std::size_t end = std::min(firstAfter(to) + 1, size_);
    for (std::size_t index = std::max<std::size_t>(firstAfter(from), 1) - 1; index < end; ++index) {
        if (joins && index % kRunSize == 0 && index + kRunSize <= end) {
            const Summary& run = pages_[index / kPageSize].summaries[index % kPageSize / kRunSize];
            if (!run.hasGap && run.last.time < sameColumnUntil) {
                widenLast(run.lowest, run.highest, run.last.value);
                index += kRunSize - 1;
                continue;
            }
        }
        const Stored& point = stored(index);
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
