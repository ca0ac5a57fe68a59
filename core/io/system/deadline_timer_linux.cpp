#include "core/io/system/deadline_timer.h"

#include <QSocketNotifier>

#include <sys/timerfd.h>
#include <unistd.h>

namespace rtulab {

// A QTimer counts whole milliseconds, which would stretch a t3.5 of 1.75 ms by a quarter.
struct DeadlineTimer::Parts {
    int descriptor = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    QSocketNotifier notifier{descriptor, QSocketNotifier::Read};
    Instant deadline = kNever;
};

DeadlineTimer::DeadlineTimer(std::function<void()> callback) : parts_(std::make_unique<Parts>()) {
    QObject::connect(&parts_->notifier, &QSocketNotifier::activated, [this, callback = std::move(callback)] {
        std::uint64_t expiries = 0;
        if (read(parts_->descriptor, &expiries, sizeof expiries) <= 0)
            return;
        parts_->deadline = kNever;
        callback();
    });
}

DeadlineTimer::~DeadlineTimer() {
    parts_->notifier.setEnabled(false);
    close(parts_->descriptor);
}

void DeadlineTimer::set(Instant deadline) {
    if (std::exchange(parts_->deadline, deadline) == deadline)
        return;
    itimerspec setting{};
    if (deadline != kNever) {
        // All zero would stop the timer.
        const Duration time = std::max<Duration>(deadline.time_since_epoch(), 1ns);
        setting.it_value = {time / 1s, (time % 1s).count()};
    }
    timerfd_settime(parts_->descriptor, TFD_TIMER_ABSTIME, &setting, nullptr);
}

} // namespace rtulab
