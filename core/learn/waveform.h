#pragma once

#include "core/framing/uart.h"

namespace rtulab {

/// Frames laid on one time axis as a UART would send them: back to back within a frame, t3.5 around each.
struct Waveform {
    struct Character {
        std::size_t frame;
        std::size_t offset;
        Byte byte;
        Duration start;
        std::vector<UartBit> bits;
    };

    LineSettings line{};
    std::vector<Character> characters{};
    /// Where each silence of t3.5 starts.
    std::vector<Duration> silences{};
    Duration length{};
};

Waveform layOutWaveform(const std::vector<Bytes>& frames, const LineSettings& line);

} // namespace rtulab
