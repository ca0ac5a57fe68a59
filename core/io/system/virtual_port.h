#pragma once

#include "core/io/link.h"

namespace rtulab::system {

/// Makes `path` a link to a new pseudo-terminal, for other programs to open as if it were an adapter.
Result<OpenedLink> createVirtualPort(const std::string& path, const Link::Events& events);

} // namespace rtulab::system
