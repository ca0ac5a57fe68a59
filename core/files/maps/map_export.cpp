#include "core/files/maps/map_export.h"

#include "core/base/parse.h"
#include "core/files/csv.h"

#include <algorithm>

namespace rtulab {
namespace {

std::string optionalText(const std::optional<double>& value) {
    return value ? valueText(*value) : "";
}

} // namespace

std::string exportMap(const Points& points) {
    const bool extended = std::ranges::any_of(
        points, [](const Point& point) { return point.decimals || !point.labels.empty() || point.low || point.high; });
    std::string text = "name,table,address,type,order,scale,offset,unit,access,value";
    text += extended ? ",decimals,labels,low,high\n" : "\n";
    for (const Point& point : points) {
        const bool isNumber = point.type.kind != TypeKind::Text && parseReal(point.served);
        text += fmt::format(
            "{},{},{},{},{},{},{},{},{},{}", csvText(point.name), kTableNames[point.table], number(point.address),
            point.type.name(), point.order != ByteOrder::Abcd ? kOrderNames[point.order] : "",
            point.scale != 1 ? valueText(point.scale) : "", point.offset != 0 ? valueText(point.offset) : "",
            csvText(point.unit), point.writable ? "rw" : "r", isNumber ? point.served : csvText(point.served));
        if (extended)
            text += fmt::format(",{},{},{},{}", optionalText(point.decimals), csvText(point.labels.text()),
                                optionalText(point.low), optionalText(point.high));
        text += '\n';
    }
    return text;
}

} // namespace rtulab
