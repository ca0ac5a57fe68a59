#include "core/registers/point_field.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/registers/generator.h"

namespace rtulab {
namespace {

std::string optionalText(const std::optional<double>& value) {
    return value ? valueText(*value) : std::string();
}

Result<std::optional<double>> parseOptional(std::string_view text, PointField field) {
    if (text.empty())
        return std::nullopt;
    if (contains(text, ","))
        return fail(errors::kNumberHasComma, inQuotes(text));
    const auto value = parseReal(text);
    return value ? Result<std::optional<double>>(value)
                 : fail(errors::kFieldNotANumber, fieldTitle(field), inQuotes(text));
}

void moveTo(Point& point, Table table, Address address) {
    if (point.name == defaultPointName(point.table, point.address))
        point.name = defaultPointName(table, address);
    if (holdsBits(table) != holdsBits(point.table))
        point.type = rawPoint(table, address).type;
    point.table = table;
    point.address = address;
}

Result<> assignField(Point& point, PointField field, std::string_view text) {
    switch (field) {
    case PointField::Name:
        point.name = text.empty() ? defaultPointName(point.table, point.address) : std::string(text);
        return {};
    case PointField::Reference:
        return parseReference(text).map([&](const Block& place) { moveTo(point, place.table(), place.first()); });
    case PointField::Address:
        return parseAddress(text).map([&](Address address) { moveTo(point, point.table, address); });
    case PointField::Type:
        return parseValueType(text).map([&](ValueType type) { point.type = type; });
    case PointField::Order:
        return kOrderNames.parse(text, fieldTitle(field)).map([&](ByteOrder order) { point.order = order; });
    case PointField::Scale:
        return parseOptional(text, field).map([&](std::optional<double> value) { point.scale = value.value_or(1); });
    case PointField::Offset:
        return parseOptional(text, field).map([&](std::optional<double> value) { point.offset = value.value_or(0); });
    case PointField::Unit:
        point.unit = text;
        return {};
    case PointField::Decimals:
        point.decimals.reset();
        return text.empty()
                   ? Result<>()
                   : parseInteger(text, 0, 15, fieldTitle(field)).map([&](int count) { point.decimals = count; });
    case PointField::Labels:
        return Labels::parse(text).map([&](const Labels& labels) { point.labels = labels; });
    case PointField::Low:
    case PointField::High:
        return parseOptional(text, field).map([&](std::optional<double> value) {
            (field == PointField::Low ? point.low : point.high) = value;
        });
    }
    return {};
}

} // namespace

std::string fieldTitle(PointField field) {
    const std::array titles{phrase("Name"),       phrase("Reference"), phrase("Address"),   phrase("Type"),
                            phrase("Byte order"), phrase("Scale"),     phrase("Offset"),    phrase("Unit"),
                            phrase("Decimals"),   phrase("Labels"),    phrase("Low limit"), phrase("High limit")};
    return titles[static_cast<std::size_t>(field)];
}

std::string fieldText(const Point& point, PointField field) {
    switch (field) {
    case PointField::Name:
        return point.name;
    case PointField::Reference:
        return referenceText(point.table, point.address);
    case PointField::Address:
        return std::to_string(number(point.address));
    case PointField::Type:
        return point.type.name();
    case PointField::Order:
        return std::string(kOrderNames[point.order]);
    case PointField::Scale:
        return valueText(point.scale);
    case PointField::Offset:
        return valueText(point.offset);
    case PointField::Unit:
        return point.unit;
    case PointField::Decimals:
        return point.decimals ? std::to_string(*point.decimals) : std::string();
    case PointField::Labels:
        return point.labels.text();
    case PointField::Low:
        return optionalText(point.low);
    case PointField::High:
        return optionalText(point.high);
    }
    return {};
}

Result<> setField(Point& point, PointField field, std::string_view text) {
    Point edited = point;
    return assignField(edited, field, trimmed(text)).and_then([&] { return checkPoint(edited); }).map([&] {
        dropUnservable(edited);
        point = std::move(edited);
    });
}

} // namespace rtulab
