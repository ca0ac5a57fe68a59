#include "core/base/time.h"

#include <fmt/core.h>

namespace rtulab {

std::string durationText(Duration duration) {
    const double milliseconds = toMilliseconds(duration);
    if (milliseconds < 0.9995)
        return fmt::format("{:.0f} µs", milliseconds * 1000);
    if (milliseconds < 999.5)
        return fmt::format("{:.3g} ms", milliseconds);
    if (milliseconds < 100'000)
        return fmt::format("{:.3g} s", milliseconds / 1000);
    return fmt::format("{:.0f} s", milliseconds / 1000);
}

} // namespace rtulab
