#pragma once

#include "core/base/result.h"
#include "core/io/port_list.h"

namespace rtulab {

/// Follows one channel of one adapter across unplugging. It never guesses: another port could drive other machinery.
class AdapterTracker {
public:
    /// `name` is the port as the user gave it, and `device` where that leads.
    AdapterTracker(std::string name, const std::string& device, const PortList& ports);

    bool followsUsbAdapter() const { return adapter_.has_value(); }
    /// Call as the port is lost: an identical adapter that is plugged in then cannot be ours.
    void recordTwins(const PortList& ports);
    /// The name to open now; a link such as /dev/serial/by-id/... stays the name. `device` is where the name leads at
    /// present. PortMissing means that nothing has come back, and any other error says why a port is left alone.
    Result<std::string> locate(const PortList& ports, const std::string& device);

private:
    std::string name_;
    bool nameIsLink_;
    std::optional<UsbAdapter> adapter_;
    bool hasTwin_ = false;
};

} // namespace rtulab
