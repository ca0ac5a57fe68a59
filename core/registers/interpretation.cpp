#include "core/registers/interpretation.h"

#include <algorithm>
#include <cmath>

namespace rtulab {
namespace {

constexpr std::array kOrders{ByteOrder::Abcd, ByteOrder::Cdab, ByteOrder::Badc, ByteOrder::Dcba};

bool isPlausible(ValueType type, ByteOrder order, const Value& value) {
    if (const auto* text = std::get_if<std::string>(&value))
        return text->size() >= 4 && std::ranges::all_of(*text, [](char c) { return c >= ' ' && c <= '~'; });
    const double size = std::abs(*numberOf(value));
    if (type.isFloat())
        return size >= 1e-3 && size <= 1e7;
    if (type.kind == TypeKind::Bcd16 || type.kind == TypeKind::Bcd32 || size == 0)
        return false;
    return type.registers() == 1 ? size <= 10'000 && order == ByteOrder::Abcd && !type.isBitField() : size <= 1e6;
}

} // namespace

std::vector<Interpretation> interpretations(WordView words) {
    using enum TypeKind;
    const auto characters = static_cast<Byte>(std::min<std::size_t>(2 * words.size(), kLongestText));
    std::vector<Interpretation> all;
    for (const ValueType type :
         {ValueType{F32}, {I32}, {U32}, {I16}, {U16}, {F64}, {I64}, {U64}, {Bcd16}, {Bcd32}, {Text, characters}}) {
        const auto size = static_cast<std::size_t>(type.registers());
        for (const ByteOrder order : kOrders) {
            if (size > words.size() || size == 0)
                continue;
            const auto value = decodeValue(type, order, words.first(size));
            all.push_back(
                {type, order, value ? printable(valueText(*value)) : "", value && isPlausible(type, order, *value)});
        }
    }
    return all;
}

std::optional<std::string> orderHint(const Point& point, WordView words) {
    if (!point.type.isFloat())
        return std::nullopt;
    const double size = std::abs(*numberOf(*decodeValue(point.type, point.order, words)));
    if (size == 0 || (size > 1e-12 && size < 1e12))
        return std::nullopt;
    for (const ByteOrder order : kOrders)
        if (const Value other = *decodeValue(point.type, order, words); isPlausible(point.type, order, other))
            return phrase("The byte order is probably wrong: as {} this is {}.", kOrderNames[order], valueText(other));
    if (!std::isfinite(size))
        return phrase("This is no number. Devices send that for a missing value, or the byte order is wrong.");
    return phrase("The byte order is probably wrong, or the address is off by one.");
}

} // namespace rtulab
