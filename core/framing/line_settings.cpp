#include "core/framing/line_settings.h"

#include "core/base/errors.h"
#include "core/base/parse.h"

#include <algorithm>

namespace rtulab {
namespace {

constexpr int kFastestTimedBaud = 19200;
constexpr Duration kLatencyAllowance = 60ms;
constexpr std::size_t kIdleCharacters = 2;
constexpr std::string_view kParityLetters = "NEO";

Duration silenceOf(const LineSettings& line, int halfCharacters) {
    // The specification's character has 11 bits; a device on an 8N1 line may still count with that.
    const std::int64_t bits = std::max(line.characterBits(), 11);
    return Duration((halfCharacters * bits * 500'000'000 + line.baud - 1) / line.baud);
}

} // namespace

Duration LineSettings::transmissionTime(std::size_t characters) const {
    return Duration(static_cast<std::int64_t>(characters) * characterBits() * 1'000'000'000 / baud);
}

Duration LineSettings::t15() const {
    return baud > kFastestTimedBaud ? 750us : silenceOf(*this, 3);
}

Duration LineSettings::t35() const {
    return baud > kFastestTimedBaud ? 1750us : silenceOf(*this, 7);
}

Duration LineSettings::idleTimeout() const {
    // A USB adapter holds bytes back by time, a UART's FIFO by count.
    return kLatencyAllowance + transmissionTime(16);
}

Duration LineSettings::midFrameTimeout(std::size_t lastDelivery) const {
    return kLatencyAllowance +
           transmissionTime(std::clamp(lastDelivery, kAdapterPacketSize, 2 * kAdapterPacketSize) + kIdleCharacters);
}

Duration LineSettings::holdTime(std::size_t characters) const {
    return transmissionTime(std::min(characters, kAdapterPacketSize) + kIdleCharacters);
}

std::string LineSettings::format() const {
    return fmt::format("{}{}{}", dataBits, kParityLetters[static_cast<std::size_t>(parity)], stopBits);
}

std::string LineSettings::text() const {
    return fmt::format("{} {}", baud, format());
}

Result<int> parseBaud(std::string_view text) {
    return parseInteger(text, kMinBaud, kMaxBaud, phrase("The baud rate"));
}

Result<LineSettings> parseLineSettings(std::string_view baud, std::string_view format) {
    const auto rate = parseBaud(baud);
    if (!rate)
        return failureOf(rate);
    const std::size_t parity = format.size() == 3 ? kParityLetters.find(format[1]) : std::string_view::npos;
    if (parity == std::string_view::npos || (format[0] != '7' && format[0] != '8') ||
        (format[2] != '1' && format[2] != '2'))
        return fail(errors::kBadCharacterFormat, inQuotes(format));
    return LineSettings{*rate, format[0] - '0', static_cast<Parity>(parity), format[2] - '0'};
}

} // namespace rtulab
