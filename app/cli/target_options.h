#pragma once

#include "app/cli/command.h"
#include "core/registers/point.h"

namespace rtulab::cli {

// The options that say which slave, place and type are meant, each beside the code that reads it.

Options slaveOption();
SlaveId readSlave(Arguments& arguments);

Options addressOptions();
/// The table and first address.
Block readAddress(Arguments& arguments);

Options typeOptions();
/// A point of the given type and order at the given address.
Point readTypedPoint(Arguments& arguments);

} // namespace rtulab::cli
