#include "core/io/system/virtual_port.h"

namespace rtulab::system {

bool hasVirtualPorts() {
    return false;
}

Result<OpenedLink> createVirtualPort(const std::string& /*path*/, const Link::Events& /*events*/) {
    return failure(ErrorKind::PortUnusable, "This system has no pseudo-terminals. Install a virtual null-modem driver "
                                            "such as com0com, and serve on one port of its pair.");
}

} // namespace rtulab::system
