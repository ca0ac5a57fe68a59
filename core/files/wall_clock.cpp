#include "core/files/wall_clock.h"

#include <QDateTime>

#include <fmt/core.h>

namespace rtulab {

Duration wallClockNow() {
    return std::chrono::system_clock::now().time_since_epoch();
}

Duration liveClockOffset() {
    return wallClockNow() - Clock::now().time_since_epoch();
}

std::string isoTime(Duration since1970) {
    const QDateTime local = QDateTime::fromMSecsSinceEpoch(since1970 / 1ms);
    const int minutes = local.offsetFromUtc() / 60;
    return fmt::format("{}{}{:02}:{:02}", local.toString("yyyy-MM-dd'T'HH:mm:ss.zzz").toStdString(),
                       minutes < 0 ? '-' : '+', std::abs(minutes) / 60, std::abs(minutes) % 60);
}

} // namespace rtulab
