#include "core/io/system/virtual_port.h"

#include "core/base/errors.h"
#include "core/io/system/virtual_port_support.h"

namespace rtulab::system {

bool hasVirtualPorts() {
    return false;
}

Result<OpenedLink> createVirtualPort(const std::string& /*path*/, const Link::Events& /*events*/) {
    return fail(errors::kNoPseudoTerminals);
}

} // namespace rtulab::system
