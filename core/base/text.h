#pragma once

#include "core/base/bytes.h"
#include "core/base/result.h"

#include <string_view>

namespace rtulab {

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool isHexDigit(char c) {
    return isDigit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}
constexpr unsigned hexDigitValue(char c) {
    return static_cast<unsigned>(isDigit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
}

/// Without spaces at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
/// Lowers ASCII letters only.
std::string lowered(std::string_view text);
bool contains(std::string_view text, std::string_view part);
/// The non-empty pieces between any of the separators.
std::vector<std::string_view> splitAny(std::string_view text, std::string_view separators);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// Valid UTF-8 with each control code written out as \xNN, so that it is safe on a terminal.
std::string printable(std::string_view text);
/// Printable, shortened and in quotes, for naming bad input in a message.
std::string inQuotes(std::string_view text);

} // namespace rtulab
