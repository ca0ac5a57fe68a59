#include "app/cli/line_options.h"
#include "app/cli/output.h"
#include "app/cli/session.h"
#include "core/slave/slave.h"

namespace rtulab::cli {
namespace {

std::vector<SlaveDefinition> readDevices(Arguments& arguments) {
    SlaveDefinition model;
    for (const std::string& setting : arguments.all("--set"))
        model.ranges.push_back(arguments.take(parseRangeSetting(setting), {Block(Table::Holding, {}), {0}}));
    if (model.ranges.empty())
        tell(phrase("Note: no addresses were given, so every read and write gets exception 02."));
    std::vector<SlaveDefinition> devices;
    for (const SlaveId id : arguments.take(parseSlaveList(arguments.text("--slave", "1")))) {
        if (id == SlaveId::Broadcast)
            arguments.reject(invalid("A slave's address goes from 1 to 255; 0 is for broadcasts.").value());
        devices.emplace_back(model).id = id;
    }
    return devices;
}

Result<ExitStatus> run(Arguments& arguments) {
    const PortConfig config = readLineOptions(arguments);
    const std::vector<SlaveDefinition> devices = readDevices(arguments);
    if (!arguments.check())
        return failureOf(arguments.check());

    Slave slave;
    for (const SlaveDefinition& device : devices)
        slave.define(device, Clock::now());
    Session session(slave, config);
    TrafficPrinter printer(arguments.has("--json"));
    if (!arguments.has("--quiet"))
        session.onTraffic = [&](const Records& records, std::size_t dropped) { printer.print(records, dropped); };
    return session.run([&] {
        const std::string who =
            devices.size() == 1 ? phrase("slave {}", number(devices[0].id)) : phrase("{} slaves", devices.size());
        tell(phrase("Serving {} on {} at {}. Stop with Ctrl+C.", who, config.port, config.rules.line.text()));
    });
}

} // namespace

Command serveCommand() {
    using enum Option::Count;
    const Options own{
        {"--slave", "LIST", "The addresses to answer, such as 1,5,10-20 (default 1)"},
        {"--set", "TABLE:ADDRESS=V,V,...", "Values from that address on; only the addresses given exist", Any},
        {"--quiet", "", "Do not print the traffic", Flag},
    };
    return {"serve",
            "Emulate one or more slaves",
            own + lineOptions(),
            {"serve /dev/ttyUSB0 --slave 17 --set holding:0=215,480 --set coil:0=1,0,1"},
            run};
}

} // namespace rtulab::cli
