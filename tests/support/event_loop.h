#pragma once

#include "core/base/time.h"

#include <QCoreApplication>

#include <functional>
#include <thread>

namespace rtulab::test {

/// Runs the event loop until the condition holds. False if it does not within a time that no test should need.
[[nodiscard]] inline bool runUntil(const std::function<bool()>& condition) {
    for (const Instant end = Clock::now() + 30s; !condition(); std::this_thread::sleep_for(1ms)) {
        if (Clock::now() > end)
            return false;
        QCoreApplication::processEvents();
    }
    return true;
}

} // namespace rtulab::test
