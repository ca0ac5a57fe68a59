#include "app/cli/line_options.h"
#include "app/cli/map_options.h"
#include "app/cli/output.h"
#include "app/cli/reports.h"
#include "app/cli/session.h"
#include "core/base/parse.h"
#include "core/files/maps/replay_columns.h"
#include "core/files/profiles.h"
#include "core/files/workspace.h"
#include "core/slave/slave.h"

#include "core/base/errors.h"
#include <random>

namespace rtulab::cli {
namespace {

Result<Points> readPoints(Arguments& arguments) {
    Points points;
    if (arguments.has("--profile")) {
        const UserFolders folders = UserFolders::standard();
        points = arguments.take(loadProfile(arguments.text("--profile"), folders));
        arguments.claim(userProfilePath(arguments.text("--profile"), folders), phrase("the profile"));
    }
    if (!arguments.has("--map"))
        return points;
    const std::string path = arguments.text("--map");
    return loadMap(arguments, path).and_then([&](ImportedMap map) -> Result<Points> {
        if (!map.badValues.empty())
            return fail(errors::kMapValueUnservable, map.badValues[0].line, path);
        points.insert(points.end(), map.points.begin(), map.points.end());
        return loadReplays(points, folderOf(path)).map([&] { return std::move(points); });
    });
}

std::vector<SlaveDefinition> devicesFromOptions(Arguments& arguments) {
    SlaveDefinition model{.points = share(arguments.take(readPoints(arguments))),
                          .zerosForUnmapped = arguments.has("--zeros")};
    for (const std::string& setting : arguments.all("--set"))
        model.ranges.push_back(arguments.take(parseRangeSetting(setting), {Block(Table::Holding, {}), {0}}));
    if (arguments.check() && model.ranges.empty() && model.points->empty() && !model.zerosForUnmapped)
        tell(phrase("Note: no addresses were given, so every read and write gets exception 02."));
    std::vector<SlaveDefinition> devices;
    for (const SlaveId id : arguments.take(parseSlaveList(arguments.text("--slave", "1")))) {
        if (id == SlaveId::Broadcast)
            arguments.reject(fail(errors::kSlaveIsBroadcast).value());
        devices.emplace_back(model).id = id;
    }
    return devices;
}

Workspace readWorkspace(Arguments& arguments) {
    arguments.exclude("--workspace", {"--slave", "--set", "--map", "--profile", "--zeros"});
    const std::string path = arguments.text("--workspace");
    arguments.claim(path, phrase("the workspace"));
    return arguments.take(loadWorkspace(path).and_then([&](Workspace workspace) -> Result<Workspace> {
        if (workspace.slaves.empty())
            return fail(errors::kNoEmulatedSlaves, path);
        return loadReplays(workspace, folderOf(path)).map([&] { return std::move(workspace); });
    }));
}

void claimReplayFiles(Arguments& arguments, const std::vector<SlaveDefinition>& devices) {
    std::set<PointList> lists;
    for (const SlaveDefinition& device : devices)
        if (lists.insert(device.points).second)
            for (const std::string& path : replayFiles(*device.points))
                arguments.claim(path, phrase("a file that is being replayed"));
}

Result<ExitStatus> run(Arguments& arguments) {
    Workspace setUp =
        arguments.has("--workspace") ? readWorkspace(arguments) : Workspace{.slaves = devicesFromOptions(arguments)};
    if (arguments.has("--capture"))
        claimReplayFiles(arguments, setUp.slaves);
    PortConfig config = readLineOptions(arguments, setUp.slavePort);
    if (arguments.has("--virtual"))
        config.port.insert(0, kVirtualPortPrefix);
    if (arguments.all("--fault").size() > kMaxFaults)
        return fail(errors::kTooManyFaults, kMaxFaults);
    for (const std::string& text : arguments.all("--fault"))
        for (const Fault fault = arguments.take(parseFault(text)); SlaveDefinition & device : setUp.slaves)
            device.faults.push_back(fault);
    const auto seed = arguments.has("--seed") ? parseUnsigned(arguments.text("--seed"))
                                              : std::optional<std::uint64_t>(std::random_device()());
    if (!seed)
        arguments.reject(fail(errors::kBadSeed).value());
    if (const auto valid = arguments.check().and_then([&] { return checkEmulationSize(setUp.slaves); }); !valid)
        return failureOf(valid);

    Slave slave(*seed);
    for (const SlaveDefinition& device : setUp.slaves)
        slave.define(device, Clock::now());
    Session session(slave, config, arguments);
    TrafficPrinter printer(arguments.has("--json"));
    if (!arguments.has("--quiet"))
        session.onTraffic = [&](const Records& records, std::size_t dropped) { printer.print(records, dropped); };
    return session.run([&] {
        const std::string who = setUp.slaves.size() == 1 ? phrase("slave {}", number(setUp.slaves[0].id))
                                                         : phrase("{} slaves", setUp.slaves.size());
        tell(phrase("Serving {} on {} at {}. Stop with Ctrl+C.", who, arguments.text("PORT"), session.line().text()));
    });
}

} // namespace

Command serveCommand() {
    using enum Option::Count;
    const Options own{
        {"--slave", "LIST", "The addresses to answer, such as 1,5,10-20 (default 1)"},
        {"--set", "TABLE:ADDRESS=V,V,...", "Values from that address on; only the addresses given exist", Any},
        {"--map", "FILE", "Serve the points and values of this register map"},
        {"--table", "TABLE", "The table of the map's rows that name none (default holding)"},
        {"--profile", "NAME", "sensor, energy-meter, relay-board, or one of your own"},
        {"--workspace", "FILE", "Serve a workspace's slaves, with its line settings unless others are given"},
        {"--zeros", "", "Answer unmapped addresses with zeros, not exception 02", Flag},
        {"--fault", "KIND[:CHANCE]",
         "silence, delay, bad-crc, swap-crc, truncate, noise, split, wrong-slave, wrong-count or exception; "
         "may go on with :every=N, :next=N, :function=F, :addresses=A-B, :ms=MS or :code=C",
         Any},
        {"--seed", "N", "Makes random values and faults repeat"},
        {"--virtual", "", "Create PORT as a link to a new pseudo-terminal", Flag},
        {"--quiet", "", "Do not print the traffic", Flag},
    };
    return {"serve",
            "Emulate one or more slaves",
            own + mapOptions() + lineOptions(),
            {"serve /dev/ttyUSB0 --slave 17 --set holding:0=215,480 --set coil:0=1,0,1",
             "serve /tmp/sensor --virtual --profile sensor --fault bad-crc:0.1"},
            run};
}

} // namespace rtulab::cli
