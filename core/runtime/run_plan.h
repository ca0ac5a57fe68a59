#pragma once

#include "core/model/workspace.h"

namespace rtulab {

/// Which buses to open when a whole workspace is run.
struct RunPlan {
    std::vector<BusId> buses{};
    /// A sentence for each bus that is left out.
    std::vector<std::string> skipped{};
    /// The names of those among them that have devices and lack only a port.
    std::vector<std::string> lackingPorts{};
};

/// Leaves out a bus that has no port or nothing to do, since an empty slave would still answer on a live line. A
/// monitor is left out if another bus needs its serial port. Fails if nothing is left, or if two of the rest share a
/// serial port.
Result<RunPlan> planRun(const Workspace& workspace);

} // namespace rtulab
