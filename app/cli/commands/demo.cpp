#include "app/cli/output.h"
#include "app/cli/reports.h"
#include "app/cli/session.h"
#include "core/files/profiles.h"
#include "core/protocol/functions/read.h"
#include "core/runtime/master_bus.h"

namespace rtulab::cli {
namespace {

void printValues(const Device& device, LiveValues& values, Instant time, bool json) {
    std::vector<std::string> parts;
    JsonObject named;
    for (const Point& point : *device.points) {
        const Value value = *values.value(device.id, point, time).usable();
        parts.push_back(point.name + " " + shownWithUnit(point, value));
        named.raw(point.name, JsonObject::of(value));
    }
    if (json)
        print(JsonObject().text("status", "ok").raw("points", named.json()).array("notes", {}));
    else
        print(std::string(15, ' ') + joined(parts, ", "));
}

Result<ExitStatus> runDemo(Arguments& arguments) {
    const bool json = arguments.has("--json");
    Workspace demo = demoWorkspace();
    std::erase_if(demo.buses, [](const Bus& bus) { return bus.role == Role::Monitor; });
    const Bus& master = demo.buses.front();
    const Device& sensor = master.devices.front();
    tell(phrase("Polling an emulated sensor at address {} over the virtual bus, at {}.", number(sensor.slave),
                master.connection.rules.line.text()));

    Session session(demo);
    TrafficPrinter printer(json);
    session.onTraffic = [&](const Traffic& traffic) {
        if (traffic.bus == master.id)
            printer.print(traffic.records, traffic.dropped);
    };
    const auto report = [&](const Outcome& outcome) {
        session.count(outcome.status);
        tellAdvice(outcome);
        if (outcome.ok())
            printValues(sensor, session.runtime().values(), outcome.time, json);
    };
    const BlockRead read{sensor.id, sensor.slave, master.registerViews[0].block, Schedule{300ms, 5}};
    return session.runJob([&](MasterBus& bus) { return started(bus.read(read, report)); });
}

} // namespace

Command demoCommand() {
    return {"demo", "Poll a built-in sensor over a virtual bus; needs no hardware", {}, {"demo"}, runDemo};
}

} // namespace rtulab::cli
