#pragma once

#include "app/cli/command.h"
#include "core/io/port_config.h"
#include "core/master/device_polling.h"

namespace rtulab::cli {

/// The part of `read` that polls a whole device by its map.
Options readMapOptions();
Result<ExitStatus> readByMap(Arguments& arguments, const PortConfig& config, SlaveId slave, const Schedule& schedule);

} // namespace rtulab::cli
