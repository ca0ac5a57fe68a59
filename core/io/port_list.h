#pragma once

#include "core/base/bytes.h"

#include <optional>
#include <string>
#include <vector>

namespace rtulab {

struct UsbAdapter {
    Word vendor = 0;
    Word product = 0;
    /// Cheap adapters have none, or all have the same one.
    std::string serialNumber{};
    /// Tells the ports of one multi-port adapter apart.
    std::string channel{};
    /// Where it is plugged in. It is only ever compared.
    std::string socket{};

    /// As in "0403:6001".
    std::string id() const;
    /// Nothing but the socket could tell the two ports apart.
    bool looksLike(const UsbAdapter& other) const;
    /// It has a serial number, and not one that whole batches are known to share.
    bool hasOwnSerialNumber() const;

    bool operator==(const UsbAdapter&) const = default;
};

struct PortInfo {
    std::string port{};
    std::string description{};
    std::optional<UsbAdapter> usb{};
    /// A name that leads to this adapter and channel however the ports get numbered, where the system has one.
    std::string stableName{};

    bool operator==(const PortInfo&) const = default;
};
using PortList = std::vector<PortInfo>;

/// USB adapters come first.
PortList listPorts();
/// The device behind a name such as "ttyUSB0" or a symbolic link.
std::string canonicalPort(const std::string& port);

} // namespace rtulab
