#include "app/cli/output.h"
#include "app/cli/reports.h"
#include "app/cli/session.h"
#include "core/files/profiles.h"
#include "core/master/polling.h"
#include "core/protocol/functions/read.h"
#include "core/slave/slave.h"

namespace rtulab::cli {
namespace {

void printValues(const Points& points, const BlockValues& values, bool json) {
    std::vector<std::string> parts;
    JsonObject named;
    for (const Point& point : points) {
        const Value value = *readPoint(point, values.part(point.block()));
        parts.push_back(point.name + " " + shownWithUnit(point, value));
        named.raw(point.name, JsonObject::of(value));
    }
    if (json)
        print(JsonObject().text("status", "ok").raw("points", named.json()).array("notes", {}));
    else
        print(std::string(15, ' ') + joined(parts, ", "));
}

Result<ExitStatus> run(Arguments& arguments) {
    const bool json = arguments.has("--json");
    const PortConfig bus{std::string(kVirtualBusName)};
    const SlaveDefinition sensor = demoSensor();
    Slave slave;
    slave.define(sensor, Clock::now());
    Connection slaveSide(slave, {});
    slaveSide.open(bus);
    slaveSide.call([] {});

    tell(phrase("Polling an emulated sensor at address {} over the virtual bus, at {}.", number(sensor.id),
                bus.rules.line.text()));
    Master master;
    Session session(master, bus, arguments);
    TrafficPrinter printer(json);
    session.onTraffic = [&](const Records& records, std::size_t dropped) { printer.print(records, dropped); };
    const auto report = session.connection().relay<Outcome>([&](const Outcome& outcome) {
        session.count(outcome.status);
        tellAdvice(outcome);
        if (const auto values = outcome.values())
            printValues(*sensor.points, *values, json);
    });
    const Request request{
        {sensor.id, *readPdu(sensor.points->front().block().spanning(sensor.points->back().block()))}};
    return session.runJob(master, [&] { return pollRequest(master, request, {300ms, 5}, report); });
}

} // namespace

Command demoCommand() {
    return {"demo", "Poll a built-in sensor over a virtual bus; needs no hardware", {}, {"demo"}, run};
}

} // namespace rtulab::cli
