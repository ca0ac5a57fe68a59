#pragma once

#include "core/protocol/field.h"
#include "core/traffic/record.h"

namespace rtulab {

/// Places a message's fields, whose offsets count from the slave address, within an ASCII or TCP frame, and adds that
/// frame's own.
Fields withinEnvelope(const Record& record, Fields messageFields);

} // namespace rtulab
