#include "core/files/profiles.h"

#include "core/base/errors.h"
#include "core/files/maps/map_import.h"
#include "core/files/maps/replay_columns.h"
#include "core/files/text_file.h"

#include <QDir>

namespace rtulab {
namespace {

constexpr const char* kBuiltIn = ":/profiles";

std::string pathIn(const std::string& folder, const std::string& name) {
    return folder + "/" + name + ".csv";
}

Result<Points> loadFrom(const std::string& folder, const std::string& name) {
    const std::string path = pathIn(folder, name);
    return readFile(path)
        .and_then([](const std::string& bytes) { return importMap(bytes); })
        .and_then([&](ImportedMap map) -> Result<Points> {
            if (map.points.empty() || !map.badValues.empty() || !map.skipped.empty())
                return fail(errors::kProfileUnusable, printable(path), map.report().empty() ? "" : map.report().back());
            return loadReplays(map.points, folder).map([&] { return std::move(map.points); });
        });
}

std::vector<std::string> namesIn(const std::string& folder) {
    std::vector<std::string> names;
    for (const QFileInfo& file : QDir(QString::fromStdString(folder)).entryInfoList({"*.csv"}, QDir::Files))
        names.push_back(file.completeBaseName().toStdString());
    return names;
}

} // namespace

std::string userProfilePath(const std::string& name, const UserFolders& folders) {
    return pathIn(folders.profiles, name);
}

std::vector<std::string> profileNames(const UserFolders& folders) {
    std::set<std::string> names;
    for (const std::string& folder : {folders.profiles, std::string(kBuiltIn)})
        for (const std::string& name : namesIn(folder))
            names.insert(name);
    return {names.begin(), names.end()};
}

Result<Points> loadProfile(const std::string& name, const UserFolders& folders) {
    for (const std::string& folder : {folders.profiles, std::string(kBuiltIn)})
        if (std::ranges::count(namesIn(folder), name) > 0)
            return loadFrom(folder, name);
    return fail(errors::kProfileUnknown, inQuotes(name), joined(profileNames(folders), ", "), folders.profiles);
}

Workspace demoWorkspace() {
    const Device sensor{
        .name = phrase("Demo sensor"), .slave = kDemoSlave, .points = share(loadFrom(kBuiltIn, "sensor").value())};
    Points polled = *sensor.points;
    polled[0].plotted = polled[1].plotted = true;

    Workspace workspace = oneBusOfEachRole();
    for (Bus& bus : workspace.buses)
        bus.connection.endpoint = VirtualBus{};
    workspace.buses[0].registerViews = {{sensor.slave, polled.front().block().spanning(polled.back().block())}};
    workspace.buses[0].devices = {{.name = sensor.name, .slave = sensor.slave, .points = share(polled)}};
    workspace.buses[1].devices = {sensor};
    return workspace;
}

} // namespace rtulab
