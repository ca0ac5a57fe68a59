#pragma once

#include "core/io/port_list.h"

namespace rtulab::system {

/// The adapter behind a device, with its socket and channel. Empty if there is none, or the system does not tell.
std::optional<UsbAdapter> usbAdapterOf(const std::string& device);

} // namespace rtulab::system
