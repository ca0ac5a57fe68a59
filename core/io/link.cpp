#include "core/io/link.h"

#include "core/io/serial_link.h"
#include "core/io/system/virtual_port.h"
#include "core/io/virtual_bus.h"

namespace rtulab {

Result<OpenedLink> openLink(const PortConfig& config, const Link::Events& events) {
    if (config.port == kVirtualBusName)
        return OpenedLink{joinVirtualBus(config.rules.line, events)};
    if (config.port.starts_with(kVirtualPortPrefix))
        return system::createVirtualPort(config.port.substr(kVirtualPortPrefix.size()), events);
    return openSerialLink(config, events);
}

} // namespace rtulab
