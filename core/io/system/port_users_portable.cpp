#include "core/io/system/port_users.h"

namespace rtulab::system {

std::optional<std::string> lockHolderOf(const std::string& /*device*/, const std::string& /*alias*/) {
    return std::nullopt;
}

bool lockPort(const QSerialPort& /*port*/) {
    return true;
}

std::string otherUsersOf(const std::string& /*device*/) {
    return {};
}

} // namespace rtulab::system
