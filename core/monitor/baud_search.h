#pragma once

#include "core/framing/line_settings.h"

namespace rtulab {

struct BaudSearchStep {
    LineSettings line;
    /// Valid frames were found at these settings; otherwise they are the ones being tried now.
    bool found;
};

} // namespace rtulab
