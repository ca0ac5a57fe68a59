#pragma once

#include "core/protocol/field.h"
#include "core/traffic/record.h"

namespace rtulab {

/// The fields of a frame, which together cover each of its bytes once.
Fields explainRecord(const Record& record);
/// The role of each byte, for colouring.
std::vector<FieldRole> byteRoles(const Record& record);
/// One line, such as "Slave 17: Read holding registers 0 to 3".
std::string summariseRecord(const Record& record);
/// The sentences that say what went wrong and what to try; empty for a good frame.
std::vector<std::string> adviceFor(const Record& record);

enum class CheckVerdict { None, Good, Bad };
CheckVerdict checkVerdict(const Record& record);
/// In wire order; empty where the frame ends before its CRC.
Bytes checkExpected(const Record& record);

} // namespace rtulab
