#include "core/io/link.h"

#include "core/io/serial_link.h"
#include "core/io/virtual_bus.h"

namespace rtulab {

Result<OpenedLink> openLink(const PortConfig& config, const Link::Events& events) {
    if (config.port == kVirtualBusName)
        return OpenedLink{joinVirtualBus(config.rules.line, events)};
    return openSerialLink(config, events);
}

} // namespace rtulab
