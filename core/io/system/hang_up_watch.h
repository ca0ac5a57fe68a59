#pragma once

#include <functional>
#include <memory>

class QObject;
class QSerialPort;

namespace rtulab::system {

/// Calls back once when the open port hangs up, for as long as the result lives. From Qt 6.7.1 on, QSerialPort itself
/// says nothing of an unplugged port, and only spins.
std::unique_ptr<QObject> watchForHangUp(const QSerialPort& port, const std::function<void()>& callback);

} // namespace rtulab::system
