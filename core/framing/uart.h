#pragma once

#include "core/framing/line_settings.h"

namespace rtulab {

enum class BitRole { Start, Data, Parity, Stop };

struct UartBit {
    BitRole role;
    bool high;
};

/// One character as the UART sends it: start bit, data bits low first, parity, stop.
std::vector<UartBit> uartBits(Byte byte, const LineSettings& line);
/// What a UART with other settings makes of bytes sent back to back. Like a PC's driver it passes on bad characters.
Bytes resample(ByteView bytes, const LineSettings& sender, const LineSettings& receiver);

} // namespace rtulab
