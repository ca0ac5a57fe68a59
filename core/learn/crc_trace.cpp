#include "core/learn/crc_trace.h"

#include "core/base/phrase.h"
#include "core/diagnosis/crc_mistakes.h"
#include "core/protocol/crc.h"

namespace rtulab {

Word CrcStep::shifted() const {
    return kind == Kind::Start ? after
                               : static_cast<Word>(before >> (kind == Kind::Lookup  ? 8
                                                              : kind == Kind::Shift ? 1
                                                                                    : 0));
}

std::string CrcStep::text() const {
    if (kind == Kind::Start)
        return phrase("Start with all ones, FFFF.");
    if (kind == Kind::XorByte)
        return phrase("Byte {}: XOR {:02X} into the low half.", byteIndex + 1, byte);
    if (kind == Kind::Lookup)
        return phrase(
            "Byte {}: the index is {:02X} XOR {:02X} = {:02X}. Shift right by 8, and XOR with the entry {:04X}.",
            byteIndex + 1, lowByte(before), byte, tableIndex(), operand());
    return shiftsOutOne() ? phrase("Shift {} of 8: a 1 drops out, so XOR with A001.", shift)
                          : phrase("Shift {} of 8: a 0 drops out, so that is all.", shift);
}

CrcTrace traceByBit(ByteView bytes) {
    CrcTrace trace{{.before = kCrcStart, .after = kCrcStart}};
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        for (int shift = 0; shift <= 8; ++shift) {
            const Word before = trace.back().after;
            trace.push_back({shift == 0 ? CrcStep::Kind::XorByte : CrcStep::Kind::Shift, index, bytes[index], shift,
                             before, shift == 0 ? static_cast<Word>(before ^ bytes[index]) : crcShift(before)});
        }
    }
    return trace;
}

CrcTrace traceByTable(ByteView bytes) {
    CrcTrace trace = traceByBit({});
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        const Word before = trace.back().after;
        trace.push_back({CrcStep::Kind::Lookup, index, bytes[index], 0, before, crcUpdate(before, bytes[index])});
    }
    return trace;
}

std::string crcEndingText(Word crc) {
    return phrase("The CRC is {:04X}. Its low byte goes first: {}.", crc, toHex(crcOnWire(crc)));
}

std::string receiverEndingText(Word remainder) {
    return remainder == 0 ? phrase("The register ends at 0000, so the frame is good.")
                          : phrase("The register ends at {:04X}, not 0000, so the frame is dropped.", remainder);
}

std::string explainCrcMismatch(ByteView body, Word got, bool inWireOrder) {
    const Word right = crc16(body);
    const std::string ending = phrase("The CRC is {:04X}, so the frame should end {}.", right, toHex(crcOnWire(right)));
    const Word computed = inWireOrder ? swapBytes(got) : got;
    if (computed == right)
        return phrase("That CRC is right. {}", ending);
    const auto mistake = findCrcMistake(body, computed);
    if (!mistake)
        return phrase("No known mistake gives that CRC; it may belong to other bytes, or be mistyped. {}", ending);
    if (mistake->kind == NoteKind::CrcSwapped)
        return phrase("The two bytes are swapped: the low byte goes first. {}", ending);
    return phrase("The likely mistake: {}{}. {}", crcMistakeText(static_cast<CrcMistake>(mistake->first)),
                  mistake->second != 0 ? phrase("; its bytes are swapped as well") : "", ending);
}

} // namespace rtulab
