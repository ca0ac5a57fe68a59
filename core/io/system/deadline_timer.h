#pragma once

#include "core/base/time.h"

#include <functional>
#include <memory>

namespace rtulab {

/// Calls back once from the thread's event loop, never before the deadline, and as soon after it as the system allows.
class DeadlineTimer {
public:
    explicit DeadlineTimer(std::function<void()> callback);
    ~DeadlineTimer();

    /// Replaces the earlier deadline; kNever stops the timer.
    void set(Instant deadline);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace rtulab
