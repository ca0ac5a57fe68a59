#pragma once

#include "core/protocol/function_table.h"

// Functions 14 and 15 (Application Protocol V1.1b3, 6.14 and 6.15).
namespace rtulab {

extern const FunctionSpec kReadFileRecord;
extern const FunctionSpec kWriteFileRecord;

} // namespace rtulab
