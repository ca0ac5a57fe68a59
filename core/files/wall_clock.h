#pragma once

#include "core/base/time.h"

namespace rtulab {

/// Since 1970.
Duration wallClockNow();
/// Added to the time of a record from a live line, it gives the time since 1970.
Duration liveClockOffset();
/// As in 2031-07-09T08:01:02.345+02:00.
std::string isoTime(Duration since1970);

} // namespace rtulab
