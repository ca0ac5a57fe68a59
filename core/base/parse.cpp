#include "core/base/parse.h"

#include "core/base/errors.h"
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

} // namespace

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
    return fail(errors::kIntegerOutOfRange, what, lowest, highest, inQuotes(text));
}

Result<double> parseRealWithin(std::string_view text, double lowest, double highest, std::string_view what) {
    if (const auto value = parseReal(text); value && *value >= lowest && *value <= highest)
        return *value;
    return fail(errors::kNumberOutOfRange, what, lowest, highest, inQuotes(text));
}

Result<Bytes> parseHexBytes(std::string_view text) {
    Bytes bytes;
    for (const std::string_view group : splitAny(text, " \t\r\n,:;-\xC2\xA0")) {
        std::string_view digits = group;
        if (!dropHexPrefix(digits) && (digits.ends_with('h') || digits.ends_with('H')))
            digits.remove_suffix(1);
        if (digits.empty() || !std::ranges::all_of(digits, isHexDigit))
            return fail(errors::kNotHex, inQuotes(group));
        if (digits.size() > 1 && digits.size() % 2 != 0)
            return fail(errors::kOddHexDigits, inQuotes(group));
        for (std::size_t i = 0; i < digits.size(); i += 2)
            bytes.push_back(static_cast<Byte>(*parseDigits(digits.substr(i, 2), 16)));
    }
    return bytes;
}

} // namespace rtulab
