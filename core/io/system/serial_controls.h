#pragma once

#include "core/io/link_state.h"

#include <optional>

class QSerialPort;

// What QSerialPort does not offer. Where the system lacks a control, its function says so or does nothing.
namespace rtulab::system {

/// Such a port has no parity or character size, and may refuse to be given one.
bool isPseudoTerminal(const std::string& path);
bool inputWaiting(const QSerialPort& port);
/// False where the system does not tell.
bool isKnownToBeConnected(const QSerialPort& port);
/// Running totals.
std::optional<LineErrors> lineErrors(const QSerialPort& port);
/// What the driver has really set, which is not always what it was asked for.
std::optional<LineSettings> actualLine(const QSerialPort& port);
/// Waits until the last bit has left, if the driver can tell.
bool drain(const QSerialPort& port);
/// Whether it can.
bool knowsWhenSent(const QSerialPort& port);

/// Each gives the state before, or nothing if the port has no such control.
std::optional<bool> setLowLatency(const QSerialPort& port, bool on);
std::optional<bool> setKernelRs485(const QSerialPort& port, bool on);

/// Closing a port usually lowers DTR and RTS. This leaves them as they are.
void closeKeepingPins(QSerialPort& port);

/// The group that may use the device, if this process may not.
std::optional<std::string> groupNeededFor(const std::string& path);

} // namespace rtulab::system
