#include "core/io/link.h"

#include "core/base/errors.h"
#include "core/io/serial_link.h"
#include "core/io/system/virtual_port.h"
#include "core/io/tcp_link.h"
#include "core/io/virtual_bus.h"

namespace rtulab {

Result<OpenedLink> openLink(const PortConfig& config, Role role, const Link::Events& events) {
    const bool asServer = role == Role::Slave;
    if (config.isNetworked())
        return (asServer ? listenTcp : connectTcp)(std::string_view(config.port).substr(config.port.find("//") + 2),
                                                   events);
    if (config.port.starts_with(kVirtualPortPrefix) && !asServer)
        return fail(errors::kVirtualPortNeedsSlave);
    if (config.port == kVirtualBusName)
        return OpenedLink{joinVirtualBus(config.rules.line, events)};
    if (config.port.starts_with(kVirtualPortPrefix))
        return system::createVirtualPort(config.port.substr(kVirtualPortPrefix.size()), events);
    return openSerialLink(config, role, events);
}

} // namespace rtulab
