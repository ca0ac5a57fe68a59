#include "core/framing/uart.h"

namespace rtulab {

std::vector<UartBit> uartBits(Byte byte, const LineSettings& line) {
    std::vector<UartBit> bits{{BitRole::Start, false}};
    bool odd = false;
    for (int bit = 0; bit < line.dataBits; ++bit) {
        bits.push_back({BitRole::Data, ((byte >> bit) & 1) != 0});
        odd = odd != bits.back().high;
    }
    if (line.parity != Parity::None)
        bits.push_back({BitRole::Parity, odd == (line.parity == Parity::Even)});
    bits.insert(bits.end(), static_cast<std::size_t>(line.stopBits), {BitRole::Stop, true});
    return bits;
}

Bytes resample(ByteView bytes, const LineSettings& sender, const LineSettings& receiver) {
    std::vector<bool> levels;
    for (const Byte byte : bytes)
        for (const UartBit& bit : uartBits(byte, sender))
            levels.push_back(bit.high);
    // Positions are in the sender's bits.
    const double bitLength = static_cast<double>(sender.baud) / receiver.baud;
    const auto sampled = [&](std::size_t edge, int bit) {
        return edge + static_cast<std::size_t>((bit + 0.5) * bitLength);
    };
    Bytes received;
    for (std::size_t edge = 0; edge < levels.size(); ++edge) {
        if (levels[edge] || (edge > 0 && !levels[edge - 1]))
            continue;
        unsigned byte = 0;
        for (int bit = 0; bit < receiver.dataBits; ++bit)
            if (const std::size_t at = sampled(edge, 1 + bit); at >= levels.size() || levels[at])
                byte |= 1U << bit;
        received.push_back(lowByte(byte));
        edge = sampled(edge, receiver.characterBits() - receiver.stopBits);
    }
    return received;
}

} // namespace rtulab
