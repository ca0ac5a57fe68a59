#pragma once

#include "core/protocol/function_table.h"

#include <optional>

// Functions 11 and 2B/0E (Application Protocol V1.1b3, 6.13 and 6.21).
namespace rtulab {

extern const FunctionSpec kReportServerId;
extern const FunctionSpec kReadDeviceId;

enum class IdentityLevel : Byte { Basic = 1, Regular, Extended, OneObject };

struct IdentityPart {
    std::map<Byte, std::string> objects;
    /// Where to go on, if the objects did not all fit.
    std::optional<Byte> next;
};

Bytes deviceIdPdu(IdentityLevel level, Byte firstObject);
/// Only for a reply that answers its request.
IdentityPart readIdentityPart(ByteView reply);
std::string identityObjectName(Byte id);

} // namespace rtulab
