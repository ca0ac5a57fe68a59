#pragma once

#include "core/files/save_file.h"
#include "ui/trend/trend_set.h"

namespace rtulab::ui {

/// As CSV. `toWallClock` is added to a sample's time to give the time since 1970.
Result<Saved> exportTracks(const std::vector<Track>& tracks, Duration toWallClock, const std::string& path);

} // namespace rtulab::ui
