#include "core/io/system/stop_signals.h"

#include <QCoreApplication>
#include <QTimer>

#include <csignal>

namespace rtulab::system {
namespace {

volatile std::sig_atomic_t stopRequested = 0;

void requestStop(int /*signal*/) {
    stopRequested = 1;
}

} // namespace

void onStopSignal(std::function<void()> callback) {
    auto* timer = new QTimer(QCoreApplication::instance());
    QObject::connect(timer, &QTimer::timeout, [callback = std::move(callback)] {
        if (stopRequested != 0) {
            stopRequested = 0;
            callback();
        }
    });
    timer->start(50);
    std::signal(SIGINT, requestStop);
    std::signal(SIGTERM, requestStop);
}

} // namespace rtulab::system
