#pragma once

#include "core/master/device_polling.h"

#include <optional>

namespace rtulab {

struct PointResult {
    std::optional<Value> value{};
    Words words{};
    /// A few words on why there is no value.
    std::string failure{};
};

/// Gathers the reports of one round of polling into a value or a failure for each point.
class DeviceRound {
public:
    /// True once the round has ended; the next report then begins another.
    bool add(const PollReport& report);

    const std::vector<PointResult>& results() const { return results_; }
    /// The first request that failed, or else the last; with the notes of all.
    const Outcome& summary() const { return summary_; }
    bool isComplete() const;

private:
    PointList points_;
    std::vector<PointResult> results_;
    Outcome summary_;
};

} // namespace rtulab
