#include "core/io/system/hang_up_watch.h"

#include <QObject>

namespace rtulab::system {

// Here QSerialPort reports an unplugged port as an error.
std::unique_ptr<QObject> watchForHangUp(const QSerialPort& /*port*/, const std::function<void()>& /*callback*/) {
    return nullptr;
}

} // namespace rtulab::system
