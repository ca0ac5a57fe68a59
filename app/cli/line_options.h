#pragma once

#include "app/cli/command.h"
#include "core/model/port_config.h"

/// The port and its settings, which every command on a bus takes.
namespace rtulab::cli {

Options lineOptions();
/// What is not given stays as in `config`.
PortConfig readLineOptions(Arguments& arguments, PortConfig config = {});

} // namespace rtulab::cli
