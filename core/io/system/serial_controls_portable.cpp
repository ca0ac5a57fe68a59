#include "core/io/system/serial_controls.h"

#include <QFileInfo>
#include <QSerialPort>

namespace rtulab::system {

bool isPseudoTerminal(const std::string& path) {
    return path.starts_with("/dev/pts/") || path.starts_with("/dev/ttys");
}

bool inputWaiting(const QSerialPort& /*port*/) {
    return false;
}

bool isKnownToBeConnected(const QSerialPort& /*port*/) {
    return false;
}

std::optional<LineErrors> lineErrors(const QSerialPort& /*port*/) {
    return std::nullopt;
}

std::optional<LineSettings> actualLine(const QSerialPort& /*port*/) {
    return std::nullopt;
}

void closeKeepingPins(QSerialPort& port) {
    port.close();
}

bool drain(const QSerialPort& /*port*/) {
    return false;
}

bool knowsWhenSent(const QSerialPort& /*port*/) {
    return false;
}

std::optional<bool> setLowLatency(const QSerialPort& /*port*/, bool /*on*/) {
    return std::nullopt;
}

std::optional<bool> setKernelRs485(const QSerialPort& /*port*/, bool /*on*/) {
    return std::nullopt;
}

std::optional<std::string> groupNeededFor(const std::string& path) {
    const QFileInfo file(QString::fromStdString(path));
    if (!file.exists() || (file.isReadable() && file.isWritable()))
        return std::nullopt;
    return file.group().toStdString();
}

} // namespace rtulab::system
