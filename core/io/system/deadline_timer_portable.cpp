#include "core/io/system/deadline_timer.h"

#include <QTimer>

namespace rtulab {

struct DeadlineTimer::Parts {
    QTimer timer;
    Instant deadline = kNever;
};

DeadlineTimer::DeadlineTimer(std::function<void()> callback) : parts_(std::make_unique<Parts>()) {
    parts_->timer.setSingleShot(true);
    parts_->timer.setTimerType(Qt::PreciseTimer);
    QObject::connect(&parts_->timer, &QTimer::timeout, [this, callback = std::move(callback)] {
        if (Clock::now() < parts_->deadline)
            set(parts_->deadline);
        else
            callback();
    });
}

DeadlineTimer::~DeadlineTimer() = default;

void DeadlineTimer::set(Instant deadline) {
    parts_->deadline = deadline;
    if (deadline == kNever)
        parts_->timer.stop();
    else
        parts_->timer.start(
            std::chrono::ceil<std::chrono::milliseconds>(std::clamp<Duration>(deadline - Clock::now(), 0s, 1h)));
}

} // namespace rtulab
