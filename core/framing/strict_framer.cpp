#include "core/framing/strict_framer.h"

#include "core/framing/rtu.h"

namespace rtulab {

void StrictFramer::handleBytes(ByteView bytes, Instant now) {
    if (midFrame()) {
        // A byte is seen at its end, so the time that these took was no silence.
        const Duration silence = now - current_.end - line_.transmissionTime(bytes.size());
        if (silence >= line_.t35())
            finish();
        else if (silence > line_.t15() && !current_.badSilence)
            current_.badSilence = BadSilence{silence, isIntactRtu(current_.bytes, crcOrder_)};
    }
    for (const Byte byte : bytes) {
        if (current_.bytes.size() == 2 * kMaxFrameSize)
            finish();
        if (current_.bytes.empty())
            current_.start = now;
        current_.bytes.push_back(byte);
        current_.end = now;
    }
}

void StrictFramer::finish() {
    if (!midFrame())
        return;
    const bool crcHolds = isIntactRtu(current_.bytes, crcOrder_);
    if (!current_.badSilence && startsWithWholeFrame())
        current_.badSilence = BadSilence{Duration::zero(), true};
    current_.intact = crcHolds && !current_.badSilence;
    finished_.push_back(std::exchange(current_, {}));
}

bool StrictFramer::startsWithWholeFrame() const {
    const ByteView bytes = current_.bytes;
    const auto request = predictedFrameSize(bytes, Side::Request);
    const auto reply = predictedFrameSize(bytes, Side::Reply);
    if ((request == bytes.size() || reply == bytes.size()) && isIntactRtu(bytes, crcOrder_))
        return false;
    const auto isFrame = [&](std::optional<std::size_t> size) {
        return size && *size < bytes.size() && isIntactRtu(bytes.first(*size), crcOrder_);
    };
    return isFrame(request) || isFrame(reply);
}

std::optional<Segment> StrictFramer::poll(const Expectation& /*expected*/) {
    if (finished_.empty())
        return std::nullopt;
    Segment segment = std::move(finished_.front());
    finished_.pop_front();
    return segment;
}

Instant StrictFramer::deadline() const {
    return midFrame() ? current_.end + line_.t35() + line_.transmissionTime(1) : kNever;
}

bool StrictFramer::holdsReplyStart(const Expectation& expected, Instant by) const {
    return midFrame() && current_.start <= by && expected.startsReply(current_.bytes);
}

} // namespace rtulab
