#include "core/io/system/hang_up_watch.h"

#include <QSerialPort>
#include <QSocketNotifier>

#include <poll.h>

namespace rtulab::system {

std::unique_ptr<QObject> watchForHangUp(const QSerialPort& port, const std::function<void()>& callback) {
    // This kind of notifier is not woken by data, only by a hang-up or an error.
    auto watch = std::make_unique<QSocketNotifier>(port.handle(), QSocketNotifier::Exception);
    QObject::connect(&port, &QSerialPort::aboutToClose, watch.get(),
                     [notifier = watch.get()] { notifier->setEnabled(false); });
    QObject::connect(watch.get(), &QSocketNotifier::activated, [notifier = watch.get(), callback] {
        pollfd request{static_cast<int>(notifier->socket()), 0, 0};
        if (poll(&request, 1, 0) <= 0)
            return;
        notifier->setEnabled(false);
        callback();
    });
    return watch;
}

} // namespace rtulab::system
