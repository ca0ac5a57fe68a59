#include "app/cli/workspace_options.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/files/maps/replay_columns.h"
#include "core/files/workspace_file.h"

namespace rtulab::cli {
namespace {

std::string busNames(const Workspace& workspace) {
    std::vector<std::string> names;
    names.reserve(workspace.buses.size());
    for (const Bus& bus : workspace.buses)
        names.push_back(inQuotes(bus.name));
    return names.empty() ? phrase("none") : joined(names, ", ");
}

} // namespace

Result<Workspace> loadWorkspaceToRun(const std::string& path) {
    return loadWorkspace(path).and_then([&](WorkspaceFile file) {
        return loadReplays(file.workspace, folderOf(path)).map([&] { return std::move(file.workspace); });
    });
}

void claimReplayFiles(Arguments& arguments, const std::vector<Device>& devices) {
    std::set<PointList> lists;
    for (const Device& device : devices)
        if (lists.insert(device.points).second)
            for (const std::string& path : replayFiles(*device.points))
                arguments.claim(path, phrase("a file that is being replayed"));
}

void readBusChoice(Arguments& arguments, Workspace& workspace) {
    const std::vector<std::string> chosen = arguments.all("--bus");
    for (const std::string& name : chosen)
        if (std::ranges::find(workspace.buses, name, &Bus::name) == workspace.buses.end())
            arguments.reject(fail(errors::kUnknownBus, inQuotes(name), busNames(workspace)).value());
    if (!chosen.empty())
        std::erase_if(workspace.buses, [&](const Bus& bus) { return std::ranges::count(chosen, bus.name) == 0; });
}

void readPortOverrides(Arguments& arguments, Workspace& workspace) {
    for (const std::string& setting : arguments.all("--port")) {
        // Either side may hold an equals sign, so the longest name that fits decides.
        Bus* named = nullptr;
        for (Bus& bus : workspace.buses)
            if (setting.starts_with(bus.name + "=") && (named == nullptr || bus.name.size() > named->name.size()))
                named = &bus;
        if (named != nullptr && setting.size() > named->name.size() + 1)
            named->connection.endpoint = parseEndpoint(setting.substr(named->name.size() + 1));
        else
            arguments.reject(fail(errors::kPortOptionSyntax, inQuotes(setting), busNames(workspace)).value());
    }
}

std::optional<std::uint64_t> readSeed(Arguments& arguments) {
    const auto seed = parseUnsigned(arguments.text("--seed"));
    if (arguments.has("--seed") && !seed)
        arguments.reject(fail(errors::kBadSeed).value());
    return seed;
}

} // namespace rtulab::cli
