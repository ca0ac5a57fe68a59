#pragma once

#include "core/registers/point.h"

namespace rtulab {

/// Reads the column that each replay(FILE,COLUMN) names, by header or by number from 1. A relative FILE is looked for
/// in `folder`, and is replaced by its full path so that the point can be saved elsewhere.
Result<> loadReplays(Points& points, const std::string& folder);
std::string folderOf(const std::string& path);

} // namespace rtulab
