#include "core/registers/number_codecs.h"

#include "core/base/errors.h"
#include "core/base/parse.h"

#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace rtulab {
namespace {

using Range = std::pair<Value, Value>;

/// The value in two's complement, if it is a whole number within the range.
template <Range (*RangeOf)(int)>
std::optional<std::uint64_t> encodeInteger(const Value& value, int width) {
    if (const auto* real = std::get_if<double>(&value)) {
        if (*real != std::trunc(*real) || *real < -0x1p63 || *real >= 0x1p64)
            return std::nullopt;
        return *real < 0 ? encodeInteger<RangeOf>(static_cast<std::int64_t>(*real), width)
                         : encodeInteger<RangeOf>(static_cast<std::uint64_t>(*real), width);
    }
    const Range range = RangeOf(width);
    const auto within = [&](auto whole) {
        const bool fits = std::cmp_greater_equal(whole, std::get<std::int64_t>(range.first)) &&
                          std::cmp_less_equal(whole, std::get<std::uint64_t>(range.second));
        return fits ? std::optional(static_cast<std::uint64_t>(whole)) : std::nullopt;
    };
    if (const auto* whole = std::get_if<std::int64_t>(&value))
        return within(*whole);
    if (const auto* whole = std::get_if<std::uint64_t>(&value))
        return within(*whole);
    return std::nullopt;
}

Range boolRange(int /*width*/) {
    return {std::int64_t{0}, std::uint64_t{1}};
}

Result<Value> decodeBool(std::uint64_t bits, int /*width*/) {
    return std::uint64_t{bits != 0 ? 1U : 0U};
}

Range unsignedRange(int width) {
    return {std::int64_t{0}, maskOf(width)};
}

Result<Value> decodeUnsigned(std::uint64_t bits, int /*width*/) {
    return bits;
}

Range twosComplementRange(int width) {
    return {-static_cast<std::int64_t>(maskOf(width) / 2) - 1, maskOf(width) / 2};
}

Result<Value> decodeTwosComplement(std::uint64_t bits, int width) {
    return static_cast<std::int64_t>(bits << (64 - width)) >> (64 - width);
}

Range floatRange(int width) {
    const double max = width == 32 ? 3.4028235e38 : std::numeric_limits<double>::max();
    return {-max, max};
}

Result<Value> decodeFloat(std::uint64_t bits, int width) {
    if (width == 64)
        return std::bit_cast<double>(bits);
    // By way of its shortest decimal, so that 1.013 does not become 1.0130000114.
    const auto single = std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    return parseReal(fmt::format("{}", single)).value_or(single);
}

std::optional<std::uint64_t> encodeFloat(const Value& value, int width) {
    const auto real = numberOf(value);
    if (real && width == 64)
        return std::bit_cast<std::uint64_t>(*real);
    // Halfway between the largest float and the next power of two; all below rounds to a finite float.
    constexpr double kOverflow = 0x1.ffffffp127;
    if (!real || std::abs(*real) >= kOverflow)
        return std::nullopt;
    return std::bit_cast<std::uint32_t>(static_cast<float>(*real));
}

Range bcdRange(int width) {
    return {std::int64_t{0}, *parseDigits(std::string(static_cast<std::size_t>(width / 4), '9'), 10)};
}

Result<Value> decodeBcd(std::uint64_t bits, int /*width*/) {
    const std::string digits = fmt::format("{:X}", bits);
    if (const auto decimal = parseDigits(digits, 10))
        return *decimal;
    return fail(errors::kNotBcd, digits);
}

std::optional<std::uint64_t> encodeBcd(const Value& value, int width) {
    const auto whole = encodeInteger<bcdRange>(value, width);
    return whole ? parseDigits(std::to_string(*whole), 16) : std::nullopt;
}

} // namespace

const NumberCodec kBoolCodec{boolRange, decodeBool, encodeInteger<boolRange>};
const NumberCodec kUnsignedCodec{unsignedRange, decodeUnsigned, encodeInteger<unsignedRange>};
const NumberCodec kTwosComplementCodec{twosComplementRange, decodeTwosComplement, encodeInteger<twosComplementRange>};
const NumberCodec kFloatCodec{floatRange, decodeFloat, encodeFloat};
const NumberCodec kBcdCodec{bcdRange, decodeBcd, encodeBcd};

} // namespace rtulab
