#pragma once

#include "core/base/bytes.h"

#include <array>

namespace rtulab {

constexpr Word kCrcStart = 0xFFFF;
/// The polynomial 8005 with its bits reversed, because the UART sends each byte low bit first.
constexpr Word kCrcPolynomial = 0xA001;

constexpr Word crcShift(Word crc) {
    return static_cast<Word>((crc >> 1U) ^ ((crc & 1U) != 0 ? kCrcPolynomial : 0));
}

inline constexpr std::array<Word, 256> kCrcTable = [] {
    std::array<Word, 256> table{};
    for (std::size_t index = 0; index < table.size(); ++index) {
        table[index] = static_cast<Word>(index);
        for (int bit = 0; bit < 8; ++bit)
            table[index] = crcShift(table[index]);
    }
    return table;
}();

constexpr Word crcUpdate(Word crc, Byte byte) {
    return static_cast<Word>((crc >> 8U) ^ kCrcTable[lowByte(crc ^ byte)]);
}

/// CRC-16/MODBUS. Over a whole good frame, its CRC included, this gives 0.
constexpr Word crc16(ByteView bytes, Word crc = kCrcStart) {
    for (const Byte byte : bytes)
        crc = crcUpdate(crc, byte);
    return crc;
}

/// Unlike every other 16-bit field, the CRC goes low byte first.
constexpr std::array<Byte, 2> crcOnWire(Word crc) {
    return {lowByte(crc), highByte(crc)};
}

/// The CRC that a frame of two bytes or more carries, and the one that it should carry.
constexpr Word crcCarried(ByteView frame) {
    return makeWord(frame.back(), frame[frame.size() - 2]);
}
constexpr Word crcDue(ByteView frame) {
    return crc16(frame.first(frame.size() - 2));
}

inline Bytes withCrc(Bytes body) {
    append(body, crcOnWire(crc16(body)));
    return body;
}

} // namespace rtulab
