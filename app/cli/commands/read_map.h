#pragma once

#include "app/cli/command.h"
#include "core/model/port_config.h"
#include "core/runtime/master_bus.h"

namespace rtulab::cli {

/// The part of `read` that polls a whole device by its map.
Options readMapOptions();
Result<ExitStatus> readByMap(Arguments& arguments, const PortConfig& config, SlaveId slave, const Schedule& schedule);

} // namespace rtulab::cli
