#pragma once

#include "core/protocol/function_table.h"

// The register functions that do more than one plain access: 16, 17 and 18 (Application Protocol V1.1b3, 6.16 to 6.18).
namespace rtulab {

extern const FunctionSpec kMaskWriteRegister;
extern const FunctionSpec kReadWriteRegisters;
extern const FunctionSpec kReadFifoQueue;

} // namespace rtulab
