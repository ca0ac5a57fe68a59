#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rtulab {

/// What stays the same when an adapter is plugged in again under a new name.
struct UsbIdentity {
    int vendor = 0;
    int product = 0;
    /// Cheap adapters have none.
    std::string serialNumber{};

    bool operator==(const UsbIdentity&) const = default;
};

struct PortInfo {
    std::string port{};
    std::string description{};
    std::optional<UsbIdentity> usb{};

    bool operator==(const PortInfo&) const = default;
};

using PortList = std::vector<PortInfo>;

/// USB adapters come first.
PortList listPorts();
/// The device behind a name such as "ttyUSB0" or a symbolic link.
std::string canonicalPort(const std::string& port);

/// Follows one adapter across unplugging.
class AdapterTracker {
public:
    AdapterTracker(std::string port, const std::string& canonical, PortList whenOpened);

    /// Where the adapter is now. It never guesses between twins: the wrong one could drive other machinery.
    std::optional<std::string> locate(const PortList& ports) const;

private:
    std::string port_;
    PortInfo adapter_;
    /// The other ports that existed beside it.
    PortList others_;
};

} // namespace rtulab
