#pragma once

#include <optional>
#include <string>

class QSerialPort;

// Which other programs use a port. Each names them as in "minicom (process 812)", where the system tells.
namespace rtulab::system {

/// Whoever holds a flock on the device, or a lock file for it or for the `alias` that leads to it.
std::optional<std::string> lockHolderOf(const std::string& device, const std::string& alias);
/// Takes the flock that picocom, pyserial and others respect, until the port closes. False if another has it.
bool lockPort(const QSerialPort& port);
/// Those that have it open. The maker of a pseudo-terminal is left out, since it often keeps both ends open.
std::string otherUsersOf(const std::string& device);

} // namespace rtulab::system
