#include "app/cli/round_printer.h"

#include "app/cli/output.h"
#include "app/cli/reports.h"

#include <algorithm>
#include <utility>

namespace rtulab::cli {

bool isComplete(const std::vector<LiveValue>& values) {
    return std::ranges::all_of(values, [](const LiveValue& value) { return value.usable().has_value(); });
}

std::string jsonOf(const LiveValue& value) {
    const auto usable = value.usable();
    return usable ? JsonObject::of(*usable) : "null";
}

JsonObject RoundPrinter::json(const Round& round, const std::vector<LiveValue>& values) {
    Keys& keys = keys_[round.device];
    if (std::exchange(keys.points, round.points) != round.points)
        keys.names = uniqueNames(*round.points);
    JsonObject points;
    JsonObject failures;
    for (std::size_t index = 0; index < values.size(); ++index) {
        points.raw(keys.names[index], jsonOf(values[index]));
        if (!values[index].usable())
            failures.text(keys.names[index], values[index].reason());
    }
    JsonObject object = outcomeJson(round.summary).raw("points", points.json());
    return isComplete(values) ? object : object.raw("failures", failures.json());
}

void RoundPrinter::printTable(const Round& round, const std::vector<LiveValue>& values) {
    Rows rows{{"Name", "Address", "Reference", "Value", ""}};
    for (std::size_t index = 0; index < values.size(); ++index) {
        const Point& point = (*round.points)[index];
        const auto value = values[index].usable();
        rows.push_back({point.name, std::to_string(number(point.address)), referenceText(point.table, point.address),
                        value ? shownWithUnit(point, *value) : "-", values[index].reason()});
    }
    cli::printTable(rows);
}

} // namespace rtulab::cli
