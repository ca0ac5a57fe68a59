#include "core/base/parse.h"
#include "core/io/system/usb_adapter.h"

#include <filesystem>
#include <fstream>

namespace rtulab::system {
namespace {

namespace fs = std::filesystem;

std::string attribute(const fs::path& folder, const char* name) {
    std::string line;
    std::getline(std::ifstream(folder / name), line);
    return line;
}

} // namespace

std::optional<UsbAdapter> usbAdapterOf(const std::string& device) {
    // The path runs from the controller through the USB device and its interface, as in .../1-2/1-2:1.0/ttyUSB0.
    std::error_code error;
    UsbAdapter adapter;
    for (fs::path folder = fs::canonical("/sys/class/tty" / fs::path(device).filename() / "device", error);
         !error && folder.has_relative_path(); folder = folder.parent_path()) {
        adapter.channel += attribute(folder, "port_number") + attribute(folder, "bInterfaceNumber");
        const auto vendor = parseDigits(attribute(folder, "idVendor"), 16);
        const auto product = parseDigits(attribute(folder, "idProduct"), 16);
        if (!vendor || !product)
            continue;
        adapter.vendor = static_cast<Word>(*vendor);
        adapter.product = static_cast<Word>(*product);
        adapter.serialNumber = attribute(folder, "serial");
        adapter.socket = folder;
        return adapter;
    }
    return std::nullopt;
}

} // namespace rtulab::system
