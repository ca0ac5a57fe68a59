#include "core/registers/point.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/protocol/payloads.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_set>

namespace rtulab {
namespace {

constexpr int kMaxDecimals = 15;

/// Drops the last digits, where binary arithmetic turns 2301 * 0.1 into 230.10000000000002.
double withoutRoundingError(double value) {
    return parseReal(fmt::format("{:.15g}", value)).value_or(value);
}

int decimalsOf(double step) {
    int decimals = 0;
    while (decimals < 9 && parseReal(fmt::format("{:.{}f}", step, decimals)) != step)
        ++decimals;
    return decimals;
}

double rawOf(const Point& point, double shown) {
    const double raw = (shown - point.offset) / point.scale;
    return point.type.isFloat() ? raw : std::round(withoutRoundingError(raw));
}

std::string labelFor(const Point& point, const Value& value) {
    const auto shown = numberOf(value);
    if (point.labels.empty() || !shown || !(std::abs(rawOf(point, *shown)) < 0x1p63))
        return {};
    const auto* exact = std::get_if<std::uint64_t>(&value);
    const auto raw =
        exact != nullptr ? static_cast<std::int64_t>(*exact) : static_cast<std::int64_t>(rawOf(point, *shown));
    if (point.type.isFloat() && static_cast<double>(raw) != rawOf(point, *shown))
        return {};
    std::vector<std::string> texts;
    for (const Label& label : point.labels.items())
        if (label.ofBit ? ((raw >> label.key) & 1) != 0 : raw == label.key)
            texts.emplace_back(label.text);
    return joined(texts, ", ");
}

std::optional<Value> parseNumber(std::string_view text) {
    if (const auto whole = parseUnsigned(text))
        return *whole;
    if (const auto size = text.starts_with('-') ? parseUnsigned(text.substr(1)) : std::nullopt) {
        if (*size <= std::uint64_t{1} << 63U)
            return static_cast<std::int64_t>(0 - *size);
        // Rounding to a double must not pull it back into the range of i64.
        return std::min(-static_cast<double>(*size), std::nextafter(-0x1p63, -0x1p64));
    }
    if (const auto real = parseReal(text))
        return *real;
    return std::nullopt;
}

} // namespace

PointList share(Points points) {
    std::unordered_set<PointId> taken{PointId{}};
    for (Point& point : points)
        if (!taken.insert(point.id).second)
            point.id = newId<PointId>();
    return std::make_shared<const Points>(std::move(points));
}

Result<> checkPoint(const Point& point) {
    if (point.name.size() > kMaxNameSize || point.unit.size() > kMaxNameSize)
        return fail(errors::kNameTooLong, kMaxNameSize);
    if (holdsBits(point.table) && point.type.kind != TypeKind::Bool)
        return fail(errors::kBitNeedsBool, itemName(point.table), point.type.name());
    if (!std::isnormal(point.scale) || !std::isfinite(point.offset))
        return fail(errors::kBadScale);
    if (point.decimals && (*point.decimals < 0 || *point.decimals > kMaxDecimals))
        return fail(errors::kBadDecimals, kMaxDecimals);
    if (point.low && point.high && *point.low > *point.high)
        return fail(errors::kLimitsReversed, *point.low, *point.high);
    if (!Block::make(point.table, point.address, point.type.registers()))
        return fail(errors::kPointPastEnd, point.type.name(), number(point.address));
    return {};
}

std::string defaultPointName(Table table, Address address) {
    return fmt::format("{} {}", kTableNames[table], number(address));
}

Point rawPoint(Table table, Address address) {
    return {defaultPointName(table, address), table, address, {holdsBits(table) ? TypeKind::Bool : TypeKind::U16}};
}

std::vector<std::string> uniqueNames(const Points& points) {
    std::map<std::string, int> uses;
    for (const Point& point : points)
        ++uses[point.name];
    std::vector<std::string> names;
    for (const Point& point : points) {
        std::string name = point.name;
        if (uses[name] > 1) {
            const std::string placed = name = fmt::format("{} ({})", name, referenceText(point.table, point.address));
            while (uses.contains(name))
                name = fmt::format("{} {}", placed, ++uses[placed + "\n"] + 1);
            uses[name] = 1;
        }
        names.push_back(std::move(name));
    }
    return names;
}

Result<Value> readPoint(const Point& point, WordView words) {
    auto raw = decodeValue(point.type, point.order, words);
    if (!raw || !point.isScaled())
        return raw;
    const double scaled = *numberOf(*raw) * point.scale + point.offset;
    const int decimals = std::max(decimalsOf(point.scale), decimalsOf(point.offset));
    // An offset can cancel the leading digits and bring the rounding error to the front.
    if (!point.type.isFloat() && decimals < 9)
        return parseReal(fmt::format("{:.{}f}", scaled, decimals)).value_or(scaled) + 0.0;
    return withoutRoundingError(scaled);
}

std::string shownText(const Point& point, const Value& value) {
    if (const auto* text = std::get_if<std::string>(&value))
        return printable(*text);
    std::string text = valueText(value);
    const int stepDecimals = std::max(decimalsOf(point.scale), decimalsOf(point.offset));
    const auto* real = std::get_if<double>(&value);
    if (real != nullptr && std::abs(*real) < 1e15 && (point.decimals || (!point.type.isFloat() && stepDecimals < 9)))
        text = fmt::format("{:.{}f}", *real, point.decimals.value_or(stepDecimals));
    const std::string label = labelFor(point, value);
    return label.empty() ? text : fmt::format("{} ({})", printable(label), text);
}

std::string shownWithUnit(const Point& point, const Value& value) {
    return shownText(point, value) + (point.unit.empty() ? "" : " " + printable(point.unit));
}

std::string exactWithUnit(const Point& point, const Value& value) {
    Point exact = point;
    exact.decimals.reset();
    return shownWithUnit(exact, value);
}

bool isBeyondLimits(const Point& point, const Value& value) {
    const auto shown = numberOf(value);
    return shown && ((point.low && *shown < *point.low) || (point.high && *shown > *point.high));
}

Result<Value> parseShown(const Point& point, std::string_view text) {
    if (point.type.kind == TypeKind::Text)
        return std::string(text);
    text = trimmed(text);
    if (const auto typed = parseNumber(text))
        return *typed;
    for (const Label& label : point.labels.items())
        if (!label.ofBit && lowered(label.text) == lowered(text))
            return point.isScaled() ? Value(static_cast<double>(label.key) * point.scale + point.offset)
                                    : Value(std::int64_t{label.key});
    if (point.type.kind == TypeKind::Bool)
        return parseBitValue(text).map([](Word bit) { return Value(std::uint64_t{bit}); });
    if (!point.unit.empty() && text.ends_with(point.unit))
        if (const auto typed = parseNumber(trimmed(text.substr(0, text.size() - point.unit.size()))))
            return *typed;
    if (contains(text, ","))
        return fail(errors::kNumberHasComma, inQuotes(text));
    return fail(errors::kNotANumber, inQuotes(text));
}

Result<Words> encodePoint(const Point& point, const Value& shown, Word around) {
    const auto real = numberOf(shown);
    if (!point.isScaled() || !real)
        return encodeValue(point.type, point.order, shown, around);
    if (const double raw = rawOf(point, *real); std::isfinite(raw))
        if (auto words = encodeValue(point.type, point.order, raw, around))
            return words;
    const auto [lowest, highest] = rangeOf(point.type);
    const double one = withoutRoundingError(*numberOf(lowest) * point.scale + point.offset);
    const double other = withoutRoundingError(*numberOf(highest) * point.scale + point.offset);
    return fail(errors::kValueOutsideScaledRange, *real, point.type.name(), std::min(one, other), std::max(one, other),
                point.unit.empty() ? "" : " " + printable(point.unit));
}

Words encodeClamped(const Point& point, double shown, Word around) {
    const double raw = rawOf(point, shown);
    const auto [lowest, highest] = rangeOf(point.type);
    const Value held = !(raw > *numberOf(lowest)) ? lowest : raw >= *numberOf(highest) ? highest : Value(raw);
    return *encodeValue(point.type, point.order, held, around);
}

} // namespace rtulab
