#pragma once

#include "app/cli/command.h"
#include "core/io/port_config.h"
#include "core/registers/point.h"

// The options that several commands share, each beside the code that reads it.
namespace rtulab::cli {

Options lineOptions();
/// What is not given stays as in `config`.
PortConfig readLineOptions(Arguments& arguments, PortConfig config = {});

Options slaveOption();
SlaveId readSlave(Arguments& arguments);

Options addressOptions();
/// The table and first address.
Block readAddress(Arguments& arguments);

Options typeOptions();
/// A point of the given type and order at the given address.
Point readTypedPoint(Arguments& arguments);

} // namespace rtulab::cli
