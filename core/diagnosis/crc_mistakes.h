#pragma once

#include "core/diagnosis/note.h"

#include <optional>

namespace rtulab {

/// Known wrong ways to compute a Modbus CRC. Captures store these numbers: add new ones at the end.
enum class CrcMistake {
    StartZero,
    UnreflectedPolynomial,
    LeftShifting,
    Ccitt,
    Xmodem,
    ReflectedCcitt,
    TestedAfterShift,
    SignedChar,
    HexText,
    Inverted,
};

std::string crcMistakeText(CrcMistake mistake);
/// Names the mistake that gives the wrong CRC `got` for these bytes, with its two bytes in either order.
std::optional<Note> findCrcMistake(ByteView body, Word got);

} // namespace rtulab
