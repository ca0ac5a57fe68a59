#pragma once

#include "core/master/outcome.h"
#include "core/registers/history.h"
#include "core/registers/point.h"

#include <map>

namespace rtulab {

/// What each polled device has lately answered, so that a trend can start with the past of a point that was not being
/// plotted. It keeps whole replies, which is far less than a history for each point.
class RecentReads {
public:
    static constexpr Duration kMaxAge = 10min;
    /// For all devices together, and for any one.
    static constexpr std::size_t kMaxBytes = std::size_t{32} << 20U;
    static constexpr std::size_t kMaxBytesOfDevice = std::size_t{4} << 20U;

    void add(DeviceId device, const Outcome& outcome);
    void interrupt(DeviceId device);
    void forget(DeviceId device) { devices_.erase(device); }
    void clear() { devices_.clear(); }

    /// With a gap wherever a read of it failed, or polling paused.
    History historyOf(DeviceId device, const Point& point) const;

private:
    struct Read {
        Instant time;
        /// Empty for a pause, which concerns all addresses.
        std::optional<Block> block;
        /// Empty for a failure.
        Words words;

        std::size_t cost() const { return 2 * sizeof(Read) + words.size() * sizeof(Word); }
    };
    struct Reads {
        std::deque<Read> items{};
        std::size_t bytes = 0;
    };

    void append(DeviceId device, Read read);

    std::map<DeviceId, Reads> devices_;
};

} // namespace rtulab
