#include "app/cli/map_options.h"

#include "app/cli/output.h"
#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/files/text_file.h"

#include <QFileInfo>
#include <set>

namespace rtulab::cli {

Options mapOptions() {
    return {
        {"--addresses", "wire|one-based|reference", "How the map counts; worked out and stated if left out"},
        {"--encoding", "NAME", "The map's encoding, such as windows-1251, if it is not Unicode"},
        {"--column", "N=ROLE", "Read the map's Nth column as name, address, divisor, ignored, ...", Option::Count::Any},
    };
}

std::string mapFileOf(const std::string& path) {
    return path == "-" ? "/dev/stdin" : path;
}

Result<ImportedMap> loadMap(Arguments& arguments, const std::string& path) {
    if (QFileInfo(QString::fromStdString(mapFileOf(path))).isFile())
        arguments.claim(mapFileOf(path), phrase("the register map"));
    MapOptions options{.encoding = arguments.text("--encoding")};
    if (arguments.has("--table"))
        options.table = arguments.choice("--table", kTableNames, Table::Holding);
    if (arguments.has("--addresses"))
        options.addressing = arguments.choice("--addresses", kAddressingNames, Addressing::Wire);
    for (const std::string& setting : arguments.all("--column")) {
        const std::size_t equals = setting.find('=');
        const int column = arguments.take(
            parseInteger(setting.substr(0, equals), 1, CsvReader::kMaxColumns, phrase("The N of --column N=ROLE")), 1);
        options.roles[static_cast<std::size_t>(column - 1)] =
            arguments.take(maps::kRoleNames.parse(setting.substr(equals + 1), phrase("A column's role")));
    }
    auto map = arguments.check().and_then([&] { return readFile(path); }).and_then([&](const std::string& bytes) {
        return importMap(bytes, options);
    });
    if (!map)
        return map;
    for (const std::string& line : map->report())
        tell(line);
    return map->points.empty() ? fail(errors::kMapHasNoPoints, path) : std::move(map);
}

Options trafficMapOptions() {
    return Options{{"--map", "[SLAVE=]FILE",
                    "Name and scale values by this register map: of that slave, or else of all", Option::Count::Any},
                   {"--table", "coil|discrete|input|holding", "The table of a map's rows that name none"}} +
           mapOptions();
}

Result<TrafficNames> loadTrafficNames(Arguments& arguments) {
    TrafficNames names;
    std::set<std::optional<SlaveId>> given;
    for (const std::string& setting : arguments.all("--map")) {
        const std::size_t equals = setting.find('=');
        const bool namesSlave = equals != std::string::npos && parseUnsigned(setting.substr(0, equals));
        const auto slave =
            namesSlave ? std::optional(arguments.take(parseSlaveId(setting.substr(0, equals)))) : std::nullopt;
        if (!given.insert(slave).second)
            return fail(errors::kTwoMapsForOneSlave);
        auto map = loadMap(arguments, namesSlave ? setting.substr(equals + 1) : setting);
        if (!map)
            return failureOf(map);
        names.setMap(slave, share(std::move(map->points)));
    }
    return names;
}

} // namespace rtulab::cli
