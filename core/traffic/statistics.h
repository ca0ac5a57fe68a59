#pragma once

#include "core/framing/line_settings.h"
#include "core/traffic/record.h"

#include <array>
#include <optional>

namespace rtulab {

struct Counters {
    std::uint64_t requests = 0;
    std::uint64_t replies = 0;
    std::uint64_t errors = 0;
    std::optional<Duration> lastReplyTime{};
    Duration longestReplyTime{};
    Duration totalReplyTime{};

    void count(const Record& record);
    std::optional<Duration> meanReplyTime() const;
};

/// The share of the last few seconds in which the line carried bytes.
class BusLoad {
public:
    void count(const Record& record);
    /// From 0 to 1.
    double share(const LineSettings& line, Instant now) const;

private:
    struct Slot {
        std::int64_t number = 0;
        std::size_t bytes = 0;
    };
    std::array<Slot, 13> slots_{};
};

} // namespace rtulab
