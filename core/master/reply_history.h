#pragma once

#include "core/base/time.h"
#include "core/protocol/address.h"

#include <map>
#include <optional>

namespace rtulab {

/// A reply that fits both the request in flight and an earlier one that timed out.
struct SuspectReply {
    /// Taken as the answer to the one, and to the other.
    Duration replyTime;
    Duration lateness;
};

/// A device that has answered in `known` may well take this long another time.
constexpr bool isAboutAsQuick(Duration replyTime, Duration known) {
    return replyTime <= 2 * known + 50ms;
}

/// How quickly each slave has answered on this connection. An RTU reply does not name its request, so this is all that
/// shows whether one is the answer to the request before.
class ReplyHistory {
public:
    void addTimely(SlaveId slave, Duration replyTime) {
        Slave& known = slaves_[slave];
        known = {std::max(known.longestTimely.value_or(replyTime), replyTime), Duration::zero()};
    }
    /// `delay` runs from the request to its reply, which came after the timeout.
    void addLate(SlaveId slave, Duration delay) {
        slaves_[slave].guard = std::clamp(2 * delay, slaves_[slave].guard, kMaxGuard);
    }

    bool hasBeenTimely(SlaveId slave) const { return isUsual(slave, Duration::zero()); }
    /// The slave has taken about this long before.
    bool isUsual(SlaveId slave, Duration replyTime) const {

        const auto known = slaves_.find(slave);
        return known != slaves_.end() && known->second.longestTimely &&
               isAboutAsQuick(replyTime, *known->second.longestTimely);
    }
    /// Long enough to wait out this slave's late replies, until it answers in time again.
    Duration guardFor(SlaveId slave) const {
        return slaves_.contains(slave) ? slaves_.at(slave).guard : Duration::zero();
    }

private:
    static constexpr Duration kMaxGuard = 1min;

    struct Slave {
        std::optional<Duration> longestTimely;
        Duration guard{};
    };

    std::map<SlaveId, Slave> slaves_;
};

} // namespace rtulab
