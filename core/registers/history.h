#pragma once

#include "core/base/time.h"

#include <array>
#include <cmath>
#include <deque>
#include <optional>
#include <vector>

namespace rtulab {

struct Sample {
    Instant time;
    /// Empty where a read failed, or nothing was being read.
    std::optional<double> value;
};

/// What one column of pixels must show of the samples that fall in it.
struct PixelColumn {
    int x;
    double first;
    double lowest;
    double highest;
    double last;
    /// No failed read lies between it and the column before.
    bool joinsPrevious;
};

/// The latest samples of one point.
class History {
public:
    static constexpr std::size_t kCapacity = 1'000'000;

    explicit History(std::size_t capacity = kCapacity) : capacity_(capacity) {}

    /// A value that is not finite counts as a gap. Time never runs backwards.
    void add(Sample sample);
    std::size_t size() const { return size_; }
    Sample at(std::size_t index) const;
    /// The last sample at or before that time.
    std::optional<Sample> sampleAt(Instant time) const;
    /// The lowest and highest value ever added.
    const std::optional<std::pair<double, double>>& extremes() const { return extremes_; }

    /// Keeps each column's lowest and highest sample, so that spikes survive. The samples next to the range are
    /// included, in columns outside it, so that lines reach the edges.
    std::vector<PixelColumn> reduce(Instant from, Instant to, int columns) const;

private:
    struct Stored {
        Instant time;
        /// NaN for a gap.
        double value;
    };
    struct Summary {
        double lowest = HUGE_VAL;
        double highest = -HUGE_VAL;
        bool hasGap = false;
        Stored last;
    };

    static constexpr std::size_t kRunSize = 64;
    static constexpr std::size_t kPageSize = 64 * kRunSize;
    /// Samples are kept and dropped by the page. Smaller pieces scatter, and reduce() then waits on memory.
    struct Page {
        /// One for each run of points, which lets reduce() skip most of them.
        std::array<Summary, kPageSize / kRunSize> summaries;
        std::array<Stored, kPageSize> points;
    };

    const Stored& stored(std::size_t index) const { return pages_[index / kPageSize].points[index % kPageSize]; }
    std::size_t firstAfter(Instant time) const;

    std::size_t capacity_;
    std::size_t size_ = 0;
    std::deque<Page> pages_;
    std::optional<std::pair<double, double>> extremes_;
};

} // namespace rtulab
