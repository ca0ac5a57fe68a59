#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rtulab {

using Byte = std::uint8_t;
using Word = std::uint16_t;
using Bytes = std::vector<Byte>;
using Words = std::vector<Word>;
using ByteView = std::span<const Byte>;
using WordView = std::span<const Word>;

constexpr Byte lowByte(unsigned value) {
    return static_cast<Byte>(value & 0xFFU);
}
constexpr Byte highByte(unsigned value) {
    return static_cast<Byte>((value >> 8U) & 0xFFU);
}
constexpr Word makeWord(Byte high, Byte low) {
    return static_cast<Word>(high << 8U | low);
}
constexpr Word swapBytes(Word word) {
    return makeWord(lowByte(word), highByte(word));
}

/// Modbus sends 16-bit fields high byte first.
constexpr Word wordAt(ByteView bytes, std::size_t offset) {
    return makeWord(bytes[offset], bytes[offset + 1]);
}
void appendWord(Bytes& bytes, std::size_t word);
void append(Bytes& bytes, ByteView more);
Bytes copyOf(ByteView bytes);
bool sameBytes(ByteView a, ByteView b);

inline std::string_view asText(ByteView bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}
inline Bytes bytesOf(std::string_view text) {
    return {text.begin(), text.end()};
}

Bytes packWords(WordView words);
Words unpackWords(ByteView bytes);
/// The first item is bit 0 of the first byte.
Bytes packBits(WordView bits);
Words unpackBits(ByteView bytes, std::size_t count);

/// As in "11 03 00 6B".
std::string toHex(ByteView bytes);
/// As in "0000 0000 1101 0111".
std::string toBinary(Word word);

} // namespace rtulab
