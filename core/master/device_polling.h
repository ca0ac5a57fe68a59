#pragma once

#include "core/master/polling.h"
#include "core/protocol/functions/write.h"
#include "core/registers/read_plan.h"

#include <optional>

namespace rtulab {

/// A real device as the master polls it.
struct PolledDevice {
    std::string name{};
    SlaveId id{1};
    bool enabled = true;
    PointList points = share({});
    Duration interval = 1s;
    /// The line's own, where empty.
    std::optional<Duration> timeout{};
    std::optional<Duration> gap{};
    ReadLimits limits{};
    WriteStyle writeStyle = WriteStyle::Fitting;

    /// With this device's address and timing, and no PDU yet.
    Request baseRequest() const { return {.message = {id}, .timeout = timeout, .gap = gap}; }
    bool operator==(const PolledDevice&) const = default;
};

/// What one request found for some of a device's points.
struct PollReport {
    /// The list that the indices refer to.
    PointList points{};
    std::vector<std::size_t> indices{};
    Outcome outcome{};
    /// Each point has now been reported once.
    bool endsRound = false;
};

/// Whether a device that has gone silent is asked less often, to leave the bus to the others.
enum class BackOff { No, Yes };

/// Reads all points, round after round. A block refused with exception 02 is divided until the bad point stands alone.
Job pollDevice(Master& master, PolledDevice device, std::optional<int> rounds, BackOff backOff,
               std::function<void(PollReport)> report);

} // namespace rtulab
