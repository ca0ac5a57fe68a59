#include "core/learn/frame_export.h"

#include <fmt/core.h>

namespace rtulab {

std::string asCArray(ByteView bytes) {
    std::string items;
    for (const Byte byte : bytes)
        items += fmt::format("{}0x{:02X}", items.empty() ? "" : ", ", byte);
    return fmt::format("const uint8_t frame[{}] = {{{}}};", bytes.size(), items);
}

std::string asPythonBytes(ByteView bytes) {
    std::string items;
    for (const Byte byte : bytes)
        items += fmt::format("\\x{:02x}", byte);
    return "b'" + items + "'";
}

} // namespace rtulab
