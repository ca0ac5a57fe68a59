#include "core/registers/value_type.h"
#include "core/base/parse.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace rtulab {
namespace {

constexpr Names<TypeKind, 11> kPlainNames{
    {"bool", "u16", "i16", "u32", "i32", "u64", "i64", "f32", "f64", "bcd16", "bcd32"}};

bool isBcd(ValueType type) {
    return type.kind == TypeKind::Bcd16 || type.kind == TypeKind::Bcd32;
}

int widthOf(ValueType type) {
    return type.isBitField() ? type.length : 16 * type.registers();
}

std::uint64_t maskOf(int width) {
    return ~std::uint64_t{0} >> (64 - width);
}

/// Between the wire's order and most significant first; it is its own inverse.
Words reordered(Words words, ValueType type, ByteOrder order) {
    if ((order == ByteOrder::Cdab || order == ByteOrder::Dcba) && type.kind != TypeKind::Text)
        std::ranges::reverse(words);
    if (order == ByteOrder::Badc || order == ByteOrder::Dcba)
        std::ranges::transform(words, words.begin(), swapBytes);
    return words;
}

std::optional<ValueType> parseBitField(std::string_view name) {
    if (name.size() == 4 && (name.starts_with("u8") || name.starts_with("i8")) &&
        (name.ends_with("hi") || name.ends_with("lo")))
        return ValueType{name[0] == 'u' ? TypeKind::Bits : TypeKind::SignedBits, 8,
                         static_cast<Byte>(name.ends_with("hi") ? 8 : 0)};
    if (!name.starts_with("bit"))
        return std::nullopt;
    name.remove_prefix(name.starts_with("bits") ? 4 : 3);
    const std::size_t dash = name.find('-');
    const auto low = parseDigits(name.substr(0, dash), 10);
    const auto high = dash == std::string_view::npos ? low : parseDigits(name.substr(dash + 1), 10);
    if (!low || !high || *low > *high || *high > 15)
        return std::nullopt;
    return ValueType{TypeKind::Bits, static_cast<Byte>(*high - *low + 1), static_cast<Byte>(*low)};
}

/// The value in two's complement, if it is a whole number within the type's range.
std::optional<std::uint64_t> integerBits(ValueType type, const Value& value) {
    if (const auto* real = std::get_if<double>(&value)) {
        if (*real != std::trunc(*real) || *real < -0x1p63 || *real >= 0x1p64)
            return std::nullopt;
        return *real < 0 ? integerBits(type, static_cast<std::int64_t>(*real))
                         : integerBits(type, static_cast<std::uint64_t>(*real));
    }
    const auto [lowest, highest] = rangeOf(type);
    const auto within = [&](auto whole) {
        const bool fits = std::cmp_greater_equal(whole, std::get<std::int64_t>(lowest)) &&
                          std::cmp_less_equal(whole, std::get<std::uint64_t>(highest));
        return fits ? std::optional(static_cast<std::uint64_t>(whole)) : std::nullopt;
    };
    if (const auto* whole = std::get_if<std::int64_t>(&value))
        return within(*whole);
    if (const auto* whole = std::get_if<std::uint64_t>(&value))
        return within(*whole);
    return std::nullopt;
}

std::optional<std::uint64_t> floatBits(ValueType type, const Value& value) {
    const auto real = numberOf(value);
    if (real && type.kind == TypeKind::F64)
        return std::bit_cast<std::uint64_t>(*real);
    // Halfway between the largest float and the next power of two; all below rounds to a finite float.
    constexpr double kOverflow = 0x1.ffffffp127;
    if (!real || std::abs(*real) >= kOverflow)
        return std::nullopt;
    return std::bit_cast<std::uint32_t>(static_cast<float>(*real));
}

Result<Words> encodeText(ValueType type, const std::string& text) {
    if (text.size() > type.length)
        return invalid("{} takes {} bytes, but {} holds at most {}.", inQuotes(text), text.size(), type.name(),
                       type.length);
    Bytes bytes(text.begin(), text.end());
    bytes.resize(2 * static_cast<std::size_t>(type.registers()));
    return unpackWords(bytes);
}

} // namespace

int ValueType::registers() const {
    constexpr std::array byKind{1, 1, 1, 2, 2, 4, 4, 2, 4, 1, 2, 0, 1, 1};
    return kind == TypeKind::Text ? (length + 1) / 2 : byKind[static_cast<Byte>(kind)];
}

bool ValueType::isSigned() const {
    return kind == TypeKind::I16 || kind == TypeKind::I32 || kind == TypeKind::I64 || kind == TypeKind::SignedBits;
}

std::string ValueType::name() const {
    if (kind == TypeKind::Text)
        return fmt::format("str{}", length);
    if (!isBitField())
        return std::string(kPlainNames[kind]);
    if (length == 8 && lowBit % 8 == 0)
        return fmt::format("{}8{}", isSigned() ? 'i' : 'u', lowBit == 0 ? "lo" : "hi");
    return length == 1 ? fmt::format("bit{}", lowBit) : fmt::format("bits{}-{}", lowBit, lowBit + length - 1);
}

Result<ValueType> parseValueType(std::string_view text) {
    const std::string name = lowered(trimmed(text));
    if (const auto* plain = std::ranges::find(kPlainNames.all, name); plain != kPlainNames.all.end())
        return ValueType{static_cast<TypeKind>(plain - kPlainNames.all.begin())};
    if (const auto length = name.starts_with("str") ? parseDigits(name.substr(3), 10) : std::nullopt) {
        if (*length < 1 || *length > kLongestText)
            return invalid("A text holds 1 to {} characters, not {}.", kLongestText, *length);
        return ValueType{TypeKind::Text, static_cast<Byte>(*length)};
    }
    if (const auto field = parseBitField(name))
        return *field;
    return invalid("{} is not a type. Types are written as in: {}.", inQuotes(text), joined(exampleTypeNames(), ", "));
}

std::vector<std::string> exampleTypeNames() {
    std::vector<std::string> names(kPlainNames.all.begin(), kPlainNames.all.end());
    names.insert(names.end(), {"str16", "u8hi", "u8lo", "i8hi", "i8lo", "bit0", "bits4-7"});
    return names;
}

std::optional<double> numberOf(const Value& value) {
    return std::visit(
        []<class T>(const T& held) -> std::optional<double> {
            if constexpr (std::is_arithmetic_v<T>)
                return static_cast<double>(held);
            else
                return std::nullopt;
        },
        value);
}

std::string valueText(const Value& value) {
    return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

std::pair<Value, Value> rangeOf(ValueType type) {
    if (type.isFloat()) {
        const double most = type.kind == TypeKind::F32 ? 3.4028235e38 : std::numeric_limits<double>::max();
        return {-most, most};
    }
    if (type.kind == TypeKind::Bool || isBcd(type))
        return {std::int64_t{0}, std::uint64_t{!isBcd(type) ? 1U : type.registers() == 1 ? 9999U : 99'999'999U}};
    const std::uint64_t mask = maskOf(std::min(widthOf(type), 64));
    if (type.isSigned())
        return {-static_cast<std::int64_t>(mask / 2) - 1, mask / 2};
    return {std::int64_t{0}, mask};
}

Result<Value> decodeValue(ValueType type, ByteOrder order, WordView words) {
    const Words ordered = reordered({words.begin(), words.end()}, type, order);
    if (type.kind == TypeKind::Text) {
        const Bytes bytes = packWords(ordered);
        std::string text(bytes.begin(), std::find(bytes.begin(), bytes.begin() + type.length, 0));
        text.erase(text.find_last_not_of(' ') + 1);
        return text;
    }
    std::uint64_t bits = 0;
    for (const Word word : ordered)
        bits = bits << 16U | word;
    if (type.kind == TypeKind::Bool)
        return std::uint64_t{bits != 0 ? 1U : 0U};
    if (type.kind == TypeKind::F64)
        return std::bit_cast<double>(bits);
    if (type.kind == TypeKind::F32) {
        // By way of its shortest decimal, so that 1.013 does not become 1.0130000114.
        const auto single = std::bit_cast<float>(static_cast<std::uint32_t>(bits));
        return parseReal(fmt::format("{}", single)).value_or(single);
    }
    if (isBcd(type)) {
        if (const auto decimal = parseDigits(fmt::format("{:X}", bits), 10))
            return *decimal;
        return invalid("{:X} is not BCD: it has a digit above 9.", bits);
    }
    const int spare = 64 - widthOf(type);
    bits = bits >> type.lowBit << spare;
    return type.isSigned() ? Value(static_cast<std::int64_t>(bits) >> spare) : Value(bits >> spare);
}

Result<Words> encodeValue(ValueType type, ByteOrder order, const Value& value, Word around) {
    if (type.kind == TypeKind::Text)
        return encodeText(type, valueText(value)).map([&](const Words& words) {
            return reordered(words, type, order);
        });
    auto bits = type.isFloat() ? floatBits(type, value) : integerBits(type, value);
    if (!bits) {
        const auto [lowest, highest] = rangeOf(type);
        return invalid("{} does not fit {}, which holds {} from {} to {}.", inQuotes(valueText(value)), type.name(),
                       type.isFloat() ? phrase("numbers") : phrase("whole numbers"), valueText(lowest),
                       valueText(highest));
    }
    if (isBcd(type))
        bits = parseDigits(std::to_string(*bits), 16);
    if (type.isBitField()) {
        const std::uint64_t mask = maskOf(type.length) << type.lowBit;
        bits = (reordered({around}, type, order)[0] & ~mask) | (*bits << type.lowBit & mask);
    }
    Words words;
    for (int index = type.registers() - 1; index >= 0; --index)
        words.push_back(static_cast<Word>(*bits >> (16 * index)));
    return reordered(std::move(words), type, order);
}

} // namespace rtulab
