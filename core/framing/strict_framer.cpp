#include "core/framing/strict_framer.h"

#include "core/framing/rtu.h"

#include <algorithm>
#include <utility>

namespace rtulab {

void StrictFramer::handleBytes(ByteView bytes, Instant now) {
    const std::size_t previousDelivery = std::exchange(lastDelivery_, bytes.size());
    if (!current_.bytes.empty()) {
        // A byte is seen at its end, so the time that these took was no silence.
        const Duration silence = now - current_.end - line_.transmissionTime(bytes.size());
        if (silence >= line_.t35())
            endFrame();
        else if (silence > line_.t15() && !current_.badSilence)
            current_.badSilence = BadSilence{silence, isIntactRtu(current_.bytes, crcOrder_)};
        if (current_.badSilence && (bytes.size() > 1 || previousDelivery > 1))
            current_.badSilence->buffered = true;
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
    endFrame();
    releasePieces();
}

void StrictFramer::handleDeadline(Instant now) {
    endFrame();
    if (now >= deadline())
        releasePieces();
}

void StrictFramer::endFrame() {
    if (current_.bytes.empty())
        return;
    const bool crcHolds = isIntactRtu(current_.bytes, crcOrder_);
    if (!current_.badSilence && startsWithWholeFrame())
        current_.badSilence = BadSilence{Duration::zero(), true};
    current_.intact = crcHolds && !current_.badSilence;
    const bool whole = current_.intact;
    pieces_.push_back(std::exchange(current_, {}));
    if (whole || joinPieces() || crcHolds || pieces_.size() > kMaxFrameSize)
        releasePieces();
}

bool StrictFramer::isWholeFrames(ByteView bytes) const {
    if (bytes.size() < kMinFrameSize || isIntactRtu(bytes, crcOrder_))
        return bytes.size() >= kMinFrameSize;
    // An adapter that splits one frame may also join it to the one before.
    return std::ranges::any_of(std::array{Side::Request, Side::Reply}, [&](Side side) {
        const auto size = predictedFrameSize(bytes, side);
        return size && *size + kMinFrameSize <= bytes.size() && isIntactRtu(bytes.first(*size), crcOrder_) &&
               isIntactRtu(bytes.subspan(*size), crcOrder_);
    });
}

/// Joins the latest pieces, if only the silences between them keep them from being a frame.
bool StrictFramer::joinPieces() {
    Segment joined = pieces_.back();
    BadSilence longest{Duration::zero(), false};
    for (auto first = pieces_.end() - 1; first != pieces_.begin() && joined.bytes.size() <= 2 * kMaxFrameSize;) {
        const Segment& later = *first--;
        longest.length = std::max(longest.length, later.start - first->end - line_.transmissionTime(1));
        for (const Segment* piece : {&later, &std::as_const(*first)})
            longest.buffered = longest.buffered || (piece->badSilence && piece->badSilence->buffered) ||
                               2 * (piece->end - piece->start) < line_.transmissionTime(piece->bytes.size() - 1);
        joined.bytes.insert(joined.bytes.begin(), first->bytes.begin(), first->bytes.end());
        joined.start = first->start;
        if (isWholeFrames(joined.bytes)) {
            joined.badSilence = longest;
            pieces_.erase(first, pieces_.end());
            pieces_.push_back(std::move(joined));
            return true;
        }
    }
    return false;
}

void StrictFramer::releasePieces() {
    std::ranges::move(pieces_, std::back_inserter(finished_));
    pieces_.clear();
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
    if (!current_.bytes.empty())
        return current_.end + line_.t35() + line_.transmissionTime(1);
    return pieces_.empty() ? kNever : pieces_.back().end + line_.midFrameTimeout(lastDelivery_);
}

bool StrictFramer::holdsReplyStart(const Expectation& expected, Instant by) const {
    const auto startsReply = [&](const Segment& run) { return run.start <= by && expected.startsReply(run.bytes); };
    return startsReply(current_) || std::ranges::any_of(pieces_, startsReply);
}

} // namespace rtulab
