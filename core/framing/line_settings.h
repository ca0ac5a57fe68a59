#pragma once

#include "core/base/names.h"
#include "core/base/time.h"

namespace rtulab {

enum class Parity : Byte { None, Even, Odd };
constexpr Names<Parity, 3> kParityNames{{"none", "even", "odd"}};

constexpr int kMinBaud = 50;
constexpr int kMaxBaud = 12'000'000;
/// Likeliest first.
constexpr std::array<int, 8> kCommonBauds{9600, 19200, 115200, 38400, 57600, 4800, 2400, 1200};
constexpr std::size_t kMinFrameSize = 4;
constexpr std::size_t kMaxFrameSize = 256;
/// A CH340 hands bytes over when it has this many, or when the line has been idle for two characters.
constexpr std::size_t kAdapterPacketSize = 32;

/// The UART's rate and character format, and the times that follow from them (Serial Line V1.02, 2.5.1.1).
struct LineSettings {
    int baud = 19200;
    int dataBits = 8;
    Parity parity = Parity::Even;
    int stopBits = 1;

    int characterBits() const { return 1 + dataBits + (parity == Parity::None ? 0 : 1) + stopBits; }
    Duration transmissionTime(std::size_t characters) const;
    /// The longest silence allowed inside a frame.
    Duration t15() const;
    /// The shortest silence allowed between frames.
    Duration t35() const;
    /// The silence after which a tolerant receiver takes it that nothing more is coming.
    Duration idleTimeout() const;
    /// The same while more is plainly due. An adapter that has just handed over so many bytes can hold as many again.
    Duration midFrameTimeout(std::size_t lastDelivery) const;
    /// How long after the start of so many bytes an adapter may show the first of them.
    Duration holdTime(std::size_t characters) const;
    /// As in "8E1".
    std::string format() const;
    /// As in "19200 8E1".
    std::string text() const;

    bool operator==(const LineSettings&) const = default;
};

Result<int> parseBaud(std::string_view text);
/// Reads a baud rate and a format such as "8E1".
Result<LineSettings> parseLineSettings(std::string_view baud, std::string_view format);

} // namespace rtulab
