#include "core/registers/value_type.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/registers/number_codecs.h"

#include <algorithm>

namespace rtulab {
namespace {

struct TypeSpec {
    TypeKind kind;
    /// Empty for a kind whose name holds its length or its bits.
    std::string_view name;
    /// 0 where the length decides.
    int registers;
    const NumberCodec* codec;
};

// The plain types stand in the order in which a guess should try them.
constexpr std::array kTypes{
    TypeSpec{TypeKind::F32, "f32", 2, &kFloatCodec},
    TypeSpec{TypeKind::I32, "i32", 2, &kTwosComplementCodec},
    TypeSpec{TypeKind::U32, "u32", 2, &kUnsignedCodec},
    TypeSpec{TypeKind::I16, "i16", 1, &kTwosComplementCodec},
    TypeSpec{TypeKind::U16, "u16", 1, &kUnsignedCodec},
    TypeSpec{TypeKind::F64, "f64", 4, &kFloatCodec},
    TypeSpec{TypeKind::I64, "i64", 4, &kTwosComplementCodec},
    TypeSpec{TypeKind::U64, "u64", 4, &kUnsignedCodec},
    TypeSpec{TypeKind::Bcd16, "bcd16", 1, &kBcdCodec},
    TypeSpec{TypeKind::Bcd32, "bcd32", 2, &kBcdCodec},
    TypeSpec{TypeKind::Bool, "bool", 1, &kBoolCodec},
    TypeSpec{TypeKind::Text, "", 0, &kUnsignedCodec},
    TypeSpec{TypeKind::Bits, "", 1, &kUnsignedCodec},
    TypeSpec{TypeKind::SignedBits, "", 1, &kTwosComplementCodec},
};

/// A kind with no row stops the compiler here.
constexpr auto kTypesByKind = [] {
    std::array<TypeSpec, number(TypeKind::SignedBits) + 1> specs{};
    for (std::size_t kind = 0; kind < specs.size(); ++kind)
        specs[kind] = *std::ranges::find(kTypes, static_cast<TypeKind>(kind), &TypeSpec::kind);
    return specs;
}();

const TypeSpec& specOf(ValueType type) {
    return kTypesByKind[static_cast<Byte>(type.kind)];
}

int widthOf(ValueType type) {
    return type.isBitField() ? type.length : std::min(16 * type.registers(), 64);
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

Result<Words> encodeText(ValueType type, const std::string& text) {
    if (text.size() > type.length)
        return fail(errors::kTextTooLong, inQuotes(text), text.size(), type.name(), type.length);
    Bytes bytes(text.begin(), text.end());
    bytes.resize(2 * static_cast<std::size_t>(type.registers()));
    return unpackWords(bytes);
}

} // namespace

int ValueType::registers() const {
    return kind == TypeKind::Text ? (length + 1) / 2 : specOf(*this).registers;
}

bool ValueType::isFloat() const {
    return specOf(*this).codec == &kFloatCodec;
}

bool ValueType::isSigned() const {
    return specOf(*this).codec == &kTwosComplementCodec;
}

bool ValueType::isBcd() const {
    return specOf(*this).codec == &kBcdCodec;
}

std::string ValueType::name() const {
    if (kind == TypeKind::Text)
        return fmt::format("str{}", length);
    if (!isBitField())
        return std::string(specOf(*this).name);
    if (length == 8 && lowBit % 8 == 0)
        return fmt::format("{}8{}", isSigned() ? 'i' : 'u', lowBit == 0 ? "lo" : "hi");
    return length == 1 ? fmt::format("bit{}", lowBit) : fmt::format("bits{}-{}", lowBit, lowBit + length - 1);
}

Result<ValueType> parseValueType(std::string_view text) {
    const std::string name = lowered(trimmed(text));
    if (const auto* plain = std::ranges::find(kTypes, name, &TypeSpec::name); plain != kTypes.end() && !name.empty())
        return ValueType{plain->kind};
    if (const auto length = name.starts_with("str") ? parseDigits(name.substr(3), 10) : std::nullopt) {
        if (*length < 1 || *length > kMaxTextLength)
            return fail(errors::kTextLength, kMaxTextLength, *length);
        return ValueType{TypeKind::Text, static_cast<Byte>(*length)};
    }
    if (const auto field = parseBitField(name))
        return *field;
    return fail(errors::kNotAType, inQuotes(text), joined(exampleTypeNames(), ", "));
}

std::vector<ValueType> plainTypes() {
    std::vector<ValueType> types;
    for (const TypeSpec& spec : kTypes)
        if (!spec.name.empty())
            types.push_back({spec.kind});
    return types;
}

std::vector<std::string> exampleTypeNames() {
    std::vector<std::string> names;
    for (const TypeSpec& spec : kTypesByKind)
        if (!spec.name.empty())
            names.emplace_back(spec.name);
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
    return specOf(type).codec->range(widthOf(type));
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
    return specOf(type).codec->decode(bits >> type.lowBit & maskOf(widthOf(type)), widthOf(type));
}

Result<Words> encodeValue(ValueType type, ByteOrder order, const Value& value, Word around) {
    if (type.kind == TypeKind::Text)
        return encodeText(type, valueText(value)).map([&](const Words& words) {
            return reordered(words, type, order);
        });
    auto bits = specOf(type).codec->encode(value, widthOf(type));
    if (!bits) {
        const auto [lowest, highest] = rangeOf(type);
        return fail(errors::kValueOutsideRange, inQuotes(valueText(value)), type.name(),
                    type.isFloat() ? phrase("numbers") : phrase("whole numbers"), valueText(lowest),
                    valueText(highest));
    }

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
