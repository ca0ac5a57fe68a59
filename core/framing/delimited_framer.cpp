#include "core/framing/delimited_framer.h"

#include "core/framing/envelope.h"

#include <utility>

namespace rtulab {
namespace {

/// Between the characters of an ASCII frame (Serial Line V1.02, 2.5.2.1).
constexpr Duration kMaxAsciiPause = 1s;

bool hasImpossibleLength(ByteView start) {
    return start.size() >= kTcpPrefixSize && (wordAt(start, 4) < 2 || wordAt(start, 4) > 1 + kMaxPduSize);
}

} // namespace

void DelimitedFramer::handleBytes(ByteView bytes, Instant now) {
    const Bytes& held = current_.bytes;
    for (const Byte byte : bytes) {
        if (encoding_ == Encoding::Ascii && byte == ':')
            cut();
        add(byte, now);
        const bool whole = encoding_ == Encoding::Ascii
                               ? byte == '\n' && held[0] == ':'
                               : held.size() > kTcpPrefixSize && held.size() == kTcpPrefixSize + wordAt(held, 4);
        if (whole || held.size() == kMaxAsciiFrameSize)
            cut();
    }
    // Nothing in garbage says where it ends, so what comes next gets a fresh start.
    if (encoding_ == Encoding::Tcp && hasImpossibleLength(held))
        cut();
}

void DelimitedFramer::add(Byte byte, Instant now) {
    if (current_.bytes.empty())
        current_.start = now;
    current_.bytes.push_back(byte);
    current_.end = now;
}

void DelimitedFramer::cut() {
    current_.intact = isIntactFrame(current_.bytes, encoding_);
    if (!current_.bytes.empty())
        finished_.push_back(std::exchange(current_, {}));
}

void DelimitedFramer::finish() {
    if (encoding_ == Encoding::Ascii)
        cut();
}

std::optional<Segment> DelimitedFramer::poll(const Expectation& /*expected*/) {
    if (finished_.empty())
        return std::nullopt;
    Segment segment = std::move(finished_.front());
    finished_.pop_front();
    return segment;
}

Instant DelimitedFramer::deadline() const {
    return encoding_ == Encoding::Ascii && !current_.bytes.empty() ? current_.end + kMaxAsciiPause : kNever;
}

} // namespace rtulab
