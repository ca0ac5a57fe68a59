#pragma once

#include "core/io/link.h"

namespace rtulab {

constexpr std::size_t kMaxTcpClients = 64;

/// `address` is HOST:PORT. The port defaults to 502, and the host to loopback.
Result<OpenedLink> connectTcp(std::string_view address, const Link::Events& events);
Result<OpenedLink> listenTcp(std::string_view address, const Link::Events& events);

} // namespace rtulab
