#pragma once

#include "app/cli/command.h"
#include "core/model/workspace.h"

namespace rtulab::cli {

/// With its replay files read.
Result<Workspace> loadWorkspaceToRun(const std::string& path);
/// No output of this command may then replace a file that the devices replay.
void claimReplayFiles(Arguments& arguments, const std::vector<Device>& devices);

/// Keeps only the buses that --bus names, if it is given.
void readBusChoice(Arguments& arguments, Workspace& workspace);
/// Applies each --port BUS=PORT.
void readPortOverrides(Arguments& arguments, Workspace& workspace);

std::optional<std::uint64_t> readSeed(Arguments& arguments);

} // namespace rtulab::cli
