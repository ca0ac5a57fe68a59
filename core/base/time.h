#pragma once

#include <algorithm>
#include <chrono>
#include <string>

namespace rtulab {

using namespace std::chrono_literals;

using Clock = std::chrono::steady_clock;
using Instant = Clock::time_point;
using Duration = std::chrono::nanoseconds;

/// The deadline of something that waits for nothing.
constexpr Instant kNever = Instant::max();

constexpr double toSeconds(Duration duration) {
    return std::chrono::duration<double>(duration).count();
}
constexpr double toMilliseconds(Duration duration) {
    return std::chrono::duration<double, std::milli>(duration).count();
}
constexpr Duration fromMilliseconds(double milliseconds) {
    return std::chrono::round<Duration>(std::chrono::duration<double, std::milli>(milliseconds));
}

/// Three significant digits in the unit that suits: "859 µs", "18.2 ms", "2.35 s".
std::string durationText(Duration duration);

} // namespace rtulab
