#include "core/learn/waveform.h"

namespace rtulab {

Waveform layOutWaveform(const std::vector<Bytes>& frames, const LineSettings& line) {
    Waveform wave{line, {}, {Duration::zero()}, line.t35()};
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
        const Bytes& bytes = frames[frame];
        for (std::size_t offset = 0; offset < bytes.size(); ++offset)
            wave.characters.push_back({frame, offset, bytes[offset], wave.length + line.transmissionTime(offset),
                                       uartBits(bytes[offset], line)});
        wave.silences.push_back(wave.length + line.transmissionTime(bytes.size()));
        wave.length = wave.silences.back() + line.t35();
    }
    return wave;
}

} // namespace rtulab
