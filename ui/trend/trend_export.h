#pragma once

#include "ui/trend/trend_set.h"

namespace rtulab::ui {

/// As CSV. `toWallClock` is added to a sample's time to give the time since 1970.
Result<> exportTracks(const std::vector<Track>& tracks, Duration toWallClock, const std::string& path);

} // namespace rtulab::ui
