#include "core/base/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace rtulab {
namespace {

bool dropHexPrefix(std::string_view& text) {
    const bool prefixed = text.starts_with("0x") || text.starts_with("0X");
    if (prefixed)
        text.remove_prefix(2);
    return prefixed;
}

/// The length of the printable UTF-8 character that the text starts with, or 0.
std::size_t printableLength(std::string_view text) {
    const auto lead = static_cast<Byte>(text[0]);
    if (lead < 0x80)
        return lead >= 0x20 && lead != 0x7F ? 1 : 0;
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length)
        return 0;
    unsigned code = lead & (0x7FU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((static_cast<Byte>(next) & 0xC0U) != 0x80)
            return 0;
        code = code << 6U | (static_cast<Byte>(next) & 0x3FU);
    }
    const unsigned least = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000;
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    const bool reordersText = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code < least || code > 0x10FFFF || surrogate || reordersText ? 0 : length;
}

} // namespace

std::string_view trimmed(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\r", "\n", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B"}) {
            while (text.starts_with(space))
                text.remove_prefix(space.size());
            while (text.ends_with(space))
                text.remove_suffix(space.size());
        }
    }
    return text;
}

std::string lowered(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        if (isLetter(c))
            c |= 0x20;
    return lower;
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

std::vector<std::string_view> splitAny(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        if (end > start)
            pieces.push_back(text.substr(start, end - start));
        start = end + 1;
    }
    return pieces;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (const std::string& part : parts) {
        if (&part != parts.data())
            text += separator;
        text += part;
    }
    return text;
}

std::string printable(std::string_view text) {
    std::string safe;
    while (!text.empty()) {
        const std::size_t length = printableLength(text);
        if (length == 0)
            safe += fmt::format("\\x{:02X}", static_cast<Byte>(text[0]));
        safe += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return safe;
}

std::string inQuotes(std::string_view text) {
    std::size_t shown = std::min<std::size_t>(text.size(), 60);
    while (shown > 0 && shown < text.size() && (static_cast<Byte>(text[shown]) & 0xC0U) == 0x80)
        --shown;
    return "\"" + printable(text.substr(0, shown)) + (shown < text.size() ? "...\"" : "\"");
}

std::optional<std::uint64_t> parseDigits(std::string_view text, int base) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    if (error != std::errc{} || end != text.data() + text.size())
        return std::nullopt;
    return value;
}

std::optional<std::uint64_t> parseUnsigned(std::string_view text) {
    text = trimmed(text);
    const int base = dropHexPrefix(text) ? 16 : 10;
    return parseDigits(text, base);
}

std::optional<double> parseReal(std::string_view text) {
    text = trimmed(text);
    if (const auto whole = parseUnsigned(text))
        return static_cast<double>(*whole);
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value))
        return std::nullopt;
    return value;
}

Result<int> parseInteger(std::string_view text, int lowest, int highest, std::string_view what) {
    std::string_view digits = trimmed(text);
    const bool negative = digits.starts_with('-');
    if (negative)
        digits.remove_prefix(1);
    if (const auto size = parseUnsigned(digits); size && *size <= 0x7FFF'FFFF) {
        const int value = negative ? -static_cast<int>(*size) : static_cast<int>(*size);
        if (value >= lowest && value <= highest)
            return value;
    }
    return invalid("{} must be a whole number from {} to {}, not {}.", what, lowest, highest, inQuotes(text));
}

Result<double> parseRealWithin(std::string_view text, double lowest, double highest, std::string_view what) {
    if (const auto value = parseReal(text); value && *value >= lowest && *value <= highest)
        return *value;
    return invalid("{} must be a number from {} to {}, not {}.", what, lowest, highest, inQuotes(text));
}

Result<Bytes> parseHexBytes(std::string_view text) {
    Bytes bytes;
    for (const std::string_view group : splitAny(text, " \t\r\n,:;-\xC2\xA0")) {
        std::string_view digits = group;
        if (!dropHexPrefix(digits) && (digits.ends_with('h') || digits.ends_with('H')))
            digits.remove_suffix(1);
        if (digits.empty() || !std::ranges::all_of(digits, isHexDigit))
            return invalid("{} is not hex. Write bytes as in 11 03 00 6B.", inQuotes(group));
        if (digits.size() > 1 && digits.size() % 2 != 0)
            return invalid("{} has an odd number of hex digits; a byte takes two.", inQuotes(group));
        for (std::size_t i = 0; i < digits.size(); i += 2)
            bytes.push_back(static_cast<Byte>(*parseDigits(digits.substr(i, 2), 16)));
    }
    return bytes;
}

} // namespace rtulab
