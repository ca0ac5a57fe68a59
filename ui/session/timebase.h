#pragma once

#include "core/files/wall_clock.h"

#include <QDateTime>

namespace rtulab::ui {

/// What the times of some traffic mean.
enum class Timebase {
    Live,
    /// From a capture: they count from 1970.
    Recorded,
    /// From a text log, which has none that can be relied on: frame n is at numberedTime(n).
    Numbered
};

/// Far beyond any time of the running clock, so that no value looks as if it had just changed.
constexpr Instant numberedTime(std::int64_t frame) {
    return Instant(24h * 10'000 + frame * 1s);
}

constexpr std::int64_t frameNumberAt(Instant time) {
    return (time - numberedTime(0)) / 1s;
}

/// Added to a time, it gives the time since 1970.
inline Duration clockOffsetOf(Timebase timebase) {
    return timebase == Timebase::Live ? liveClockOffset() : Duration::zero();
}

inline QDateTime dateTimeOf(Instant time, Duration clockOffset) {
    return QDateTime::fromMSecsSinceEpoch((time.time_since_epoch() + clockOffset) / 1ms);
}

} // namespace rtulab::ui
