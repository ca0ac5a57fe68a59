#pragma once

#include "core/base/bytes.h"
#include "core/base/result.h"

#include <optional>
#include <string_view>

namespace rtulab {

/// The whole text as digits of that base, with no sign or prefix.
std::optional<std::uint64_t> parseDigits(std::string_view text, int base);
/// Decimal or 0x hex. A leading zero does not mean octal.
std::optional<std::uint64_t> parseUnsigned(std::string_view text);
/// A finite number, with a decimal point whatever the locale.
std::optional<double> parseReal(std::string_view text);
/// `what` names the input in the error, which also gives the allowed range.
Result<int> parseInteger(std::string_view text, int lowest, int highest, std::string_view what);
Result<double> parseRealWithin(std::string_view text, double lowest, double highest, std::string_view what);
/// Typed bytes: "11 03 6B", "11036b" or "0x11, 0x03".
Result<Bytes> parseHexBytes(std::string_view text);

} // namespace rtulab
