#pragma once

#include <string>
#include <string_view>
#include <variant>

namespace rtulab {

/// A device of the system, such as /dev/ttyUSB0 or COM3. The name is empty until the user has chosen one.
struct SerialPort {
    std::string name{};
    bool operator==(const SerialPort&) const = default;
};

/// A pseudo-terminal that a slave creates for other programs.
struct VirtualPort {
    std::string path{};
    bool operator==(const VirtualPort&) const = default;
};

/// A line inside the program, which joins all buses that give the same name.
struct VirtualBus {
    std::string name{};
    bool operator==(const VirtualBus&) const = default;
};

/// The address is HOST:PORT as it was typed. It is checked on opening, so a workspace with a bad one still loads.
struct ModbusTcp {
    std::string address{};
    bool operator==(const ModbusTcp&) const = default;
};

/// Serial frames through a device server.
struct RtuOverTcp {
    std::string address{};
    bool operator==(const RtuOverTcp&) const = default;
};

using Endpoint = std::variant<SerialPort, VirtualPort, VirtualBus, ModbusTcp, RtuOverTcp>;

/// A text with no known prefix names a serial port.
Endpoint parseEndpoint(std::string_view text);
/// As parseEndpoint() reads it.
std::string endpointText(const Endpoint& endpoint);

inline bool isNetworked(const Endpoint& endpoint) {
    return std::holds_alternative<ModbusTcp>(endpoint) || std::holds_alternative<RtuOverTcp>(endpoint);
}

} // namespace rtulab
