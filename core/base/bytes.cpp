#include "core/base/bytes.h"

#include <algorithm>
#include <string_view>

namespace rtulab {

void appendWord(Bytes& bytes, std::size_t word) {
    bytes.push_back(highByte(static_cast<unsigned>(word)));
    bytes.push_back(lowByte(static_cast<unsigned>(word)));
}

void append(Bytes& bytes, ByteView more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
}

Bytes copyOf(ByteView bytes) {
    return {bytes.begin(), bytes.end()};
}

bool sameBytes(ByteView a, ByteView b) {
    return std::ranges::equal(a, b);
}

Bytes packWords(WordView words) {
    Bytes bytes;
    bytes.reserve(2 * words.size());
    for (const Word word : words)
        appendWord(bytes, word);
    return bytes;
}

Words unpackWords(ByteView bytes) {
    Words words(bytes.size() / 2);
    for (std::size_t i = 0; i < words.size(); ++i)
        words[i] = wordAt(bytes, 2 * i);
    return words;
}

Bytes packBits(WordView bits) {
    Bytes bytes((bits.size() + 7) / 8);
    for (std::size_t i = 0; i < bits.size(); ++i)
        if (bits[i] != 0)
            bytes[i / 8] |= lowByte(1U << (i % 8));
    return bytes;
}

Words unpackBits(ByteView bytes, std::size_t count) {
    Words bits(std::min(count, 8 * bytes.size()));
    for (std::size_t i = 0; i < bits.size(); ++i)
        bits[i] = static_cast<Word>((bytes[i / 8] >> (i % 8)) & 1);
    return bits;
}

std::string toHex(ByteView bytes) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string text;
    text.reserve(3 * bytes.size());
    for (const Byte byte : bytes) {
        if (!text.empty())
            text += ' ';
        text += digits[byte >> 4U];
        text += digits[byte & 0xFU];
    }
    return text;
}

std::string toBinary(Word word) {
    std::string text;
    for (int bit = 15; bit >= 0; --bit) {
        text += ((word >> bit) & 1) != 0 ? '1' : '0';
        if (bit % 4 == 0 && bit != 0)
            text += ' ';
    }
    return text;
}

} // namespace rtulab
