#include "core/traffic/echo_tracker.h"

namespace rtulab {
namespace {

/// After this long a copy is no echo, even on a line that has one: the echo was lost.
constexpr Duration kLongestEchoDelay = 1s;
/// A slave that has seen no echo may be wrong. So many prompt copies in a row mean that it could be answering itself;
/// dropping one ends that, and costs a real master one timeout.
constexpr int kMostPromptCopies = 256;

} // namespace

EchoTracker::EchoTracker(const LineRules& rules)
    : learns_(rules.echo == EchoMode::Auto), patience_(rules.line.patience()) {
    if (!learns_)
        present_ = rules.echo == EchoMode::On;
}

void EchoTracker::handleSent(ByteView frame, bool peerMaySendSame, Instant sentUntil) {
    awaited_.assign(frame.begin(), frame.end());
    peerMaySendSame_ = peerMaySendSame;
    sentUntil_ = sentUntil;
    spoilt_ = false;
}

EchoTracker::Verdict EchoTracker::judge(ByteView bytes, Instant arrival, bool wouldAnswer) {
    if (!sameBytes(bytes, awaited_)) {
        promptCopies_ = 0;
        return Verdict::NotEcho;
    }
    awaited_.clear();
    if (!peerMaySendSame_) {
        learnPresent();
        return Verdict::Echo;
    }
    promptCopies_ = wouldAnswer && arrival <= sentUntil_ + patience_ ? promptCopies_ + 1 : 0;
    if (learns_ && promptCopies_ > kMostPromptCopies) {
        promptCopies_ = 0;
        return Verdict::Echo;
    }
    if (!present_)
        return arrival <= sentUntil_ + patience_ ? Verdict::Unsure : Verdict::NotEcho;
    return *present_ && arrival <= sentUntil_ + kLongestEchoDelay ? Verdict::Echo : Verdict::NotEcho;
}

void EchoTracker::handlePeerFrame() {
    if (learns_ && !awaited_.empty() && !spoilt_)
        present_ = false;
    awaited_.clear();
}

void EchoTracker::learnPresent() {
    if (learns_)
        present_ = true;
}

} // namespace rtulab
