#include "core/io/system/usb_adapter.h"

namespace rtulab::system {

std::optional<UsbAdapter> usbAdapterOf(const std::string& /*device*/) {
    return std::nullopt;
}

} // namespace rtulab::system
