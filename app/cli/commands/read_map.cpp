#include "app/cli/commands/read_map.h"

#include "app/cli/map_options.h"
#include "app/cli/output.h"
#include "app/cli/reports.h"
#include "app/cli/session.h"
#include "core/files/value_log.h"
#include "core/files/wall_clock.h"
#include "core/registers/interpretation.h"

namespace rtulab::cli {
namespace {

void printJson(const DeviceRound& round, const std::vector<std::string>& names) {
    JsonObject values;
    JsonObject failures;
    for (std::size_t index = 0; index < names.size(); ++index) {
        const PointResult& result = round.results()[index];
        values.raw(names[index], result.value ? JsonObject::of(*result.value) : "null");
        if (!result.value)
            failures.text(names[index], result.failure);
    }
    JsonObject object = outcomeJson(round.summary()).raw("points", values.json());
    print(round.isComplete() ? object : object.raw("failures", failures.json()));
}

void printRows(const DeviceRound& round, const Points& points) {
    Rows rows{{"Name", "Address", "Reference", "Value", ""}};
    for (std::size_t index = 0; index < points.size(); ++index) {
        const Point& point = points[index];
        const PointResult& result = round.results()[index];
        const std::string remark =
            !result.value ? result.failure
                          : orderHint(point, result.words)
                                .value_or(isBeyondLimits(point, *result.value) ? phrase("Outside its limits") : "");
        rows.push_back({point.name, std::to_string(number(point.address)), referenceText(point.table, point.address),
                        result.value ? shownWithUnit(point, *result.value) : "-", remark});
    }
    printTable(rows);
    tellAdvice(round.summary());
}

} // namespace

Options readMapOptions() {
    return Options{{"--map", "FILE", "Read every point of this register map"},
                   {"--log", "FILE", "With --map: add a row to this CSV file for each poll"},
                   {"--log-daily", "", "Start a new log each day, with the date in its name", Option::Count::Flag},
                   {"--log-semicolons", "", "Write the log with semicolons and decimal commas", Option::Count::Flag},
                   {"--log-excel", "", "Write the log so that Excel reads its units and times rightly",
                    Option::Count::Flag},
                   {"--most-registers", "N", "With --map: the largest request (default 125)"},
                   {"--bridge-holes", "", "With --map: let a request run over addresses that are not in the map",
                    Option::Count::Flag}} +
           mapOptions();
}

Result<ExitStatus> readByMap(Arguments& arguments, const PortConfig& config, SlaveId slave, const Schedule& schedule) {
    arguments.exclude("--map", {"--address", "--ref", "--count", "--type", "--order"});
    PolledDevice device{.id = slave, .interval = schedule.interval};
    device.limits = {arguments.integer("--most-registers", kMaxRegistersRead, 1, kMaxRegistersRead),
                     arguments.has("--bridge-holes")};
    auto map = loadMap(arguments, arguments.text("--map"));
    if (!map)
        return failureOf(map);
    device.points = share(std::move(map->points));
    const std::vector<std::string> names = uniqueNames(*device.points);

    std::optional<ValueLog> log;
    if (arguments.has("--log")) {
        auto opened = ValueLog::open({arguments.text("--log"), arguments.has("--log-daily"),
                                      arguments.has("--log-semicolons"), arguments.has("--log-excel")},
                                     *device.points, wallClockNow());
        if (!opened)
            return failureOf(opened);
        log = std::move(*opened);
        tell(log->remark());
    }

    Master master;
    Session session(master, config, arguments);
    DeviceRound round;
    const auto report = session.connection().relay<PollReport>([&](const PollReport& part) {
        if (!round.add(part))
            return;
        if (!round.isComplete())
            session.markFailed();
        if (const auto written =
                log ? log->add(round.results(), part.outcome.time.time_since_epoch() + liveClockOffset()) : Result<>();
            !written) {
            log.reset();
            session.reportFileFailure(written.error());
        }
        arguments.has("--json") ? printJson(round, names) : printRows(round, *device.points);
    });
    return session.runJob(master, [&] { return pollDevice(master, device, schedule.rounds, BackOff::No, report); });
}

} // namespace rtulab::cli
