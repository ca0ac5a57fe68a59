#pragma once

namespace rtulab::system {

/// Whether a slave can create a port for other programs.
bool hasVirtualPorts();

} // namespace rtulab::system
