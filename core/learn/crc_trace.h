#pragma once

#include "core/base/bytes.h"

namespace rtulab {

/// One change of the CRC's 16-bit register.
struct CrcStep {
    enum class Kind { Start, XorByte, Shift, Lookup };

    Kind kind = Kind::Start;
    std::size_t byteIndex = 0;
    Byte byte = 0;
    /// Which of the byte's eight shifts this is, from 1.
    int shift = 0;
    Word before = 0;
    Word after = 0;

    bool shiftsOutOne() const { return kind == Kind::Shift && (before & 1U) != 0; }
    Byte tableIndex() const { return lowByte(before ^ byte); }
    /// The register after the step's shifting, and what is then XORed into it.
    Word shifted() const;
    Word operand() const { return shifted() ^ after; }
    bool endsByte() const { return kind == Kind::Start || kind == Kind::Lookup || shift == 8; }
    std::string text() const;
};

using CrcTrace = std::vector<CrcStep>;

CrcTrace traceByBit(ByteView bytes);
CrcTrace traceByTable(ByteView bytes);
/// What the sender does with the final register.
std::string crcEndingText(Word crc);
/// What a receiver concludes from the final register, having run over the frame and its CRC.
std::string receiverEndingText(Word remainder);

/// Answers "why doesn't my CRC match?". `got` is the CRC as written: either as a number, or as two bytes in wire order.
std::string explainCrcMismatch(ByteView body, Word got, bool inWireOrder);

} // namespace rtulab
