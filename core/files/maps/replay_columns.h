#pragma once

#include "core/registers/point.h"

#include <set>

namespace rtulab {

/// Reads the column that each replay(FILE,COLUMN) names, by header or by number from 1. A relative FILE is looked for
/// in `folder`, and is replaced by its full path so that the point can be saved elsewhere.
Result<> loadReplays(Points& points, const std::string& folder);
/// Each file is read once for all the lists. It loads all that it can, and gives the first failure.
Result<> loadReplays(const std::vector<Points*>& lists, const std::string& folder);
/// The files that loaded points replay.
std::set<std::string> replayFiles(const Points& points);
std::string folderOf(const std::string& path);

} // namespace rtulab
