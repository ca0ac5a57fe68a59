#pragma once

#include <functional>

namespace rtulab::system {

/// Calls back from the main event loop on SIGINT and SIGTERM, or Ctrl+C. Call once, after the application exists.
void onStopSignal(std::function<void()> callback);

} // namespace rtulab::system
