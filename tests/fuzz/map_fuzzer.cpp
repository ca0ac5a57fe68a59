#include "core/files/maps/map_export.h"
#include "core/files/maps/map_import.h"
#include "core/files/workspace_file.h"
#include "tests/fuzz/require.h"

using namespace rtulab;

extern "C" int LLVMFuzzerTestOneInput(const Byte* data, std::size_t size) {
    const std::string_view text(reinterpret_cast<const char*>(data), size);
    if (const auto workspace = parseWorkspace(text))
        require(parseWorkspace(workspaceJson(*workspace)).has_value());
    const auto map = importMap(text);
    if (!map || map->points.size() > 500)
        return 0;
    for (const Point& point : map->points)
        require(checkPoint(point).has_value());
    require(importMap(exportMap(map->points)).value().points.size() == map->points.size());
    return 0;
}
