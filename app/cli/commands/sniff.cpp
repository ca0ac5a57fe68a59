#include "app/cli/line_options.h"
#include "app/cli/map_options.h"
#include "app/cli/output.h"
#include "app/cli/reports.h"
#include "app/cli/session.h"
#include "core/base/errors.h"
#include "core/files/maps/map_export.h"
#include "core/files/save_file.h"
#include "core/runtime/monitor_bus.h"

#include <QDir>

namespace rtulab::cli {
namespace {

void tellStatistics(const BusPicture& picture) {
    for (const auto& [slave, counters] : picture.slaves())
        tell(phrase("Slave {}: {} requests, {} replies, {} errors{}.", number(slave), counters.requests,
                    counters.replies, counters.errors,
                    counters.replies > 0
                        ? phrase("; replies took {} on average and {} at most", durationText(*counters.meanReplyTime()),
                                 durationText(counters.longestReplyTime))
                        : ""));
    if (picture.isFull())
        tell(phrase("Only the first {} addresses overheard were kept.", BusPicture::kMaxValues));
}

std::string mapPath(const std::string& folder, SlaveId slave) {
    return fmt::format("{}/slave-{}.csv", folder, number(slave));
}

/// Tries each map even if one fails, since what was overheard cannot be had again.
Result<> writeMaps(const BusPicture& picture, const std::string& folder) {
    Result<> verdict;
    for (const auto& entry : picture.slaves()) {
        const Points points = picture.pointsOf(entry.first);
        const std::string path = mapPath(folder, entry.first);
        if (points.empty())
            continue;
        // The user may have given an earlier map names and scales.
        if (const auto saved = saveFileWithBackup(path, exportMap(points)))
            tell(trimmed(phrase("Wrote {} points to {}. {}", points.size(), path, saved->backupText())));
        else if (verdict)
            verdict = failureOf(saved);
    }
    return verdict;
}

Result<ExitStatus> runSniff(Arguments& arguments) {
    const PortConfig config = readLineOptions(arguments);
    const std::string folder = arguments.text("--learn");
    if (config.effectiveRules().encoding == Encoding::Tcp)
        return fail(errors::kNothingToListenTo);
    if (arguments.has("--find-baud") && isNetworked(config.endpoint))
        tell(phrase("Note: --find-baud does nothing on a network port, since only the gateway sees the line."));
    if (!arguments.check())
        return failureOf(arguments.check());
    if (arguments.has("--learn") && !QDir().mkpath(QString::fromStdString(folder)))
        return fail(errors::kFolderNotMade, folder);

    for (int slave = 0; arguments.has("--learn") && slave <= 0xFF; ++slave)
        arguments.claim(mapPath(folder, static_cast<SlaveId>(slave)), phrase("one of the maps of --learn"));

    auto names = loadTrafficNames(arguments);
    if (!names)
        return failureOf(names);

    Session session(Role::Monitor, config, {}, arguments);
    TrafficPrinter printer(arguments.has("--json"));
    printer.setNames(std::move(*names));
    session.onTraffic = [&](const Traffic& traffic) { printer.print(traffic.records, traffic.dropped); };
    auto status = session.run([&] {
        tell(phrase("Listening on {}; nothing is sent. Stop with Ctrl+C.", session.placeText(config.portName())));
        if (arguments.has("--find-baud") && session.line())
            session.bus<MonitorBus>().findBaudRate([](const BaudSearchStep& step) {
                tell(step.found ? phrase("Found valid frames at {}.", step.line.text())
                                : phrase("Trying {}.", step.line.text()));
            });
    });
    const BusPicture& picture = session.runtime().values().picture(session.bus().id());
    tellStatistics(picture);
    return (arguments.has("--learn") ? writeMaps(picture, folder) : Result<>()).and_then([&] { return status; });
}

} // namespace

Command sniffCommand() {
    const Options own{
        {"--learn", "DIR",
         "On stopping, write DIR/slave-N.csv maps with the last values; earlier ones are kept as .bak"},
        {"--find-baud", "", "Listen at each common rate until it finds valid frames", Option::Count::Flag}};
    return {"sniff",
            "Listen to a bus, and never send",
            own + trafficMapOptions() + lineOptions(),
            {"sniff /dev/ttyUSB0 --find-baud", "sniff /dev/ttyUSB0 --baud 9600 --capture bus.pcapng --learn maps"},
            runSniff};
}

} // namespace rtulab::cli
