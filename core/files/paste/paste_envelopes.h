#pragma once

#include "core/framing/line_rules.h"

#include <optional>

namespace rtulab {

struct PastedFrame {
    Encoding encoding;
    Bytes bytes;
};

/// The ASCII or TCP frame that these pasted bytes begin with, and how many of them it takes. `afterColon`: they were
/// written as one string of digits behind a colon, as an ASCII frame is.
std::optional<std::pair<PastedFrame, std::size_t>> findEnvelope(ByteView bytes, std::size_t firstTokenSize,
                                                                bool afterColon, bool startsLine);

} // namespace rtulab
