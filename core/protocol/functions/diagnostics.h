#pragma once

#include "core/protocol/function_table.h"

// The serial line's own functions: 07, 08, 0B and 0C (Application Protocol V1.1b3, 6.7 to 6.10).
namespace rtulab {

extern const FunctionSpec kReadExceptionStatus;
extern const FunctionSpec kDiagnostics;
extern const FunctionSpec kGetEventCounter;
extern const FunctionSpec kGetEventLog;

/// The one request that a device in listen-only mode acts on.
bool restartsCommunications(ByteView request);

} // namespace rtulab
