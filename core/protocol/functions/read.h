#pragma once

#include "core/protocol/function_table.h"

// Functions 01 to 04 (Application Protocol V1.1b3, 6.1 to 6.4).
namespace rtulab {

extern const FunctionSpec kReadCoils;
extern const FunctionSpec kReadDiscreteInputs;
extern const FunctionSpec kReadHoldingRegisters;
extern const FunctionSpec kReadInputRegisters;

constexpr int kMaxBitsRead = 2000;
constexpr int kMaxRegistersRead = 125;
constexpr int maxReadCount(Table table) {
    return holdsBits(table) ? kMaxBitsRead : kMaxRegistersRead;
}

FunctionCode readFunction(Table table);
Result<Bytes> readPdu(const Block& block);
Answer<Bytes> serveRead(const FunctionSpec& spec, ByteView request, ServedDevice& device);

} // namespace rtulab
