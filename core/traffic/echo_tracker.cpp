#include "core/traffic/echo_tracker.h"

#include <algorithm>
#include <utility>

namespace rtulab {
namespace {

/// After this long a copy is no echo, even on a line that has one: the echo was lost.
constexpr Duration kMaxEchoDelay = 1s;
/// A little over a USB adapter's latency of 16 ms.
constexpr Duration kLatency = 20ms;
/// A slave that has seen no echo may be wrong. After so many prompt copies in a row it tests whether it is answering
/// itself, and then ever more rarely, since a strict master loses that one reply.
constexpr std::uint64_t kCopiesUntilFirstTest = 256;
constexpr std::uint64_t kTestSpacingFactor = 16;

} // namespace

EchoTracker::EchoTracker(const LineRules& rules)
    : learns_(rules.echo == EchoMode::Auto), line_(rules.line), copiesUntilTest_(kCopiesUntilFirstTest) {
    if (!learns_ || rules.echoUnlikely)
        present_ = rules.echo == EchoMode::On;
}

void EchoTracker::handleSent(ByteView frame, bool peerMaySendSame, Instant sentUntil) {
    awaited_.assign(frame.begin(), frame.end());
    peerMaySendSame_ = peerMaySendSame;
    sentUntil_ = sentUntil;
    heardJunk_ = false;
}

EchoTracker::Verdict EchoTracker::judge(const Segment& segment, bool wouldAnswer) {
    if (!sameBytes(segment.bytes, awaited_)) {
        promptCopies_ = 0;
        return Verdict::NotEcho;
    }
    awaited_.clear();
    if (!peerMaySendSame_) {
        learnPresent();
        return Verdict::Echo;
    }
    const Duration delay = segment.start - sentUntil_;
    const bool prompt = delay <= line_.idleTimeout();
    promptCopies_ = wouldAnswer && prompt ? promptCopies_ + 1 : 0;
    if (prompt)
        copyDelay_ = std::max(delay, Duration::zero());
    if (present_)
        return *present_ && delay <= kMaxEchoDelay ? Verdict::Echo : Verdict::NotEcho;
    if (wouldAnswer && !prompt)
        return Verdict::NotEcho;
    if (segment.end > segment.start && delay < line_.transmissionTime(3) &&
        segment.end < sentUntil_ + line_.transmissionTime(segment.bytes.size()))
        return Verdict::LikelyEcho;
    if (wouldAnswer)
        droppedCopy_ = segment.bytes;
    return Verdict::Unsure;
}

void EchoTracker::handleEchoOverdue() {
    if (learns_ && !awaited_.empty() && !heardJunk_)
        present_ = false;
    awaited_.clear();
}

void EchoTracker::learnPresent() {
    if (learns_)
        present_ = true;
}

std::optional<Duration> EchoTracker::testPause(ByteView reply) const {
    const bool due = present_ ? !*present_ && promptCopies_ >= copiesUntilTest_ : sameBytes(reply, droppedCopy_);
    return learns_ && due ? std::optional(copyDelay_ + line_.holdTime(1) + kLatency) : std::nullopt;
}

void EchoTracker::handleBytes(ByteView bytes) {
    if (testHeard_ && !awaited_.empty() && std::ranges::find(bytes, awaited_[0]) != bytes.end())
        testHeard_ = true;
}

void EchoTracker::endTest(Instant sentUntil) {
    if (present_)
        copiesUntilTest_ *= kTestSpacingFactor;
    present_ = std::exchange(testHeard_, std::nullopt);
    promptCopies_ = 0;
    sentUntil_ = sentUntil;
}

} // namespace rtulab
