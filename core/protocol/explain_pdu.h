#pragma once

#include "core/protocol/field.h"
#include "core/protocol/message.h"

// `request` is the PDU that a reply answers, or empty where that is not known. Malformed PDUs are read as far as they
// go.
namespace rtulab {

/// The function byte and all that follows it, with offsets counted from the function byte.
Fields explainPdu(ByteView pdu, Side side, ByteView request);
/// One line, such as "Read holding registers 0 to 3".
std::string summarisePdu(ByteView pdu, Side side, ByteView request);

} // namespace rtulab
