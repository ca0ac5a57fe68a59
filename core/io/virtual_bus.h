#pragma once

#include "core/io/link.h"

namespace rtulab {

/// Joins this process's bus of that name. Each node hears all the others, at the sender's baud rate; a node with other
/// line settings hears the garbage that its UART would make.
std::unique_ptr<Link> joinVirtualBus(const std::string& name, const LineSettings& line, const Link::Events& events);

} // namespace rtulab
