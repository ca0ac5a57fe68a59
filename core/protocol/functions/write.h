#pragma once

#include "core/protocol/function_table.h"

// Functions 05, 06, 0F and 10 (Application Protocol V1.1b3, 6.5, 6.6, 6.11 and 6.12).
namespace rtulab {

extern const FunctionSpec kWriteCoil;
extern const FunctionSpec kWriteRegister;
extern const FunctionSpec kWriteCoils;
extern const FunctionSpec kWriteRegisters;

constexpr int kMaxBitsWritten = 1968;
constexpr int kMaxRegistersWritten = 123;

/// Some devices take only 05 and 06, others only 0F and 10.
enum class WriteStyle { Fitting, Single, Multiple };

Result<Bytes> writePdu(const BlockValues& written, WriteStyle style = WriteStyle::Fitting);

} // namespace rtulab
