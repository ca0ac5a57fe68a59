#include "core/io/system/stop_signals.h"

#include <QCoreApplication>
#include <QSocketNotifier>

#include <csignal>

#include <sys/eventfd.h>

namespace rtulab::system {
namespace {

int wakeDescriptor = -1;

void wake(int /*signal*/) {
    const int before = errno;
    eventfd_write(wakeDescriptor, 1);
    errno = before;
}

} // namespace

void onStopSignal(std::function<void()> callback) {
    wakeDescriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    auto* notifier = new QSocketNotifier(wakeDescriptor, QSocketNotifier::Read, QCoreApplication::instance());
    QObject::connect(notifier, &QSocketNotifier::activated, [callback = std::move(callback)] {
        eventfd_t count = 0;
        eventfd_read(wakeDescriptor, &count);
        callback();
    });
    struct sigaction action {};
    action.sa_handler = wake;
    // Without SA_RESTART, so that a write to a pipe that nobody reads gives way.
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction before {};
        // nohup ignores SIGHUP on purpose.
        if (sigaction(signal, nullptr, &before) == 0 && (signal != SIGHUP || before.sa_handler != SIG_IGN))
            sigaction(signal, &action, nullptr);
    }
    // A closed pipe or a file over its size limit is then a failed write, and the port still closes cleanly.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

} // namespace rtulab::system
