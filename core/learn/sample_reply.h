#pragma once

#include "core/protocol/message.h"

namespace rtulab {

/// The PDU with which a device full of zeros would answer.
Bytes sampleReply(const Message& request);

} // namespace rtulab
