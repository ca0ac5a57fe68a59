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
#ifdef Q_OS_UNIX
    // std::signal would restart a write to a pipe that nobody reads, and the timer would never run.
    struct sigaction action {};
    action.sa_handler = requestStop;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    // A closed pipe or a file over its size limit is then a failed write.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
#else
    std::signal(SIGINT, requestStop);
    std::signal(SIGTERM, requestStop);
#endif
}

} // namespace rtulab::system
