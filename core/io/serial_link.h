#pragma once

#include "core/io/link.h"

namespace rtulab {

Result<OpenedLink> openSerialLink(const PortConfig& config, Role role, const Link::Events& events);

} // namespace rtulab
