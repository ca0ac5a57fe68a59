#pragma once

#include "core/framing/framer.h"

namespace rtulab {

/// Decides whether a copy of the frame last sent is the adapter's echo.
///
/// A copy of most frames can be nothing else. A copy of a write such as function 5 or 6 may be the other side's own
/// frame, so that case is decided by what the other exchanges have shown. Where there are none, a master sends a read
/// and a slave makes an echo test: it sends the first byte of a reply alone, and sees whether that comes back.
class EchoTracker {
public:
    enum class Verdict {
        NotEcho,
        Echo,
        /// It came byte by byte while our own were still leaving, which on a wire only an echo does.
        LikelyEcho,
        Unsure,
    };

    explicit EchoTracker(const LineRules& rules);

    /// `peerMaySendSame`: the other side could rightly send these very bytes next.
    void handleSent(ByteView frame, bool peerMaySendSame, Instant sentUntil);
    /// Call with each run of bytes received. `wouldAnswer`: unless it is an echo, we will send it once more.
    Verdict judge(const Segment& segment, bool wouldAnswer);
    /// Bytes that could have been a damaged echo; this exchange then teaches nothing.
    void handleJunk() { heardJunk_ = true; }
    /// The other side has spoken next, or a whole timeout has passed, so any echo would have come by now.
    void handleEchoOverdue();
    void learnPresent();

    /// If this reply is to be an echo test, how long to wait after its first byte.
    std::optional<Duration> testPause(ByteView reply) const;
    /// Call after handleSent(), as the first byte goes out.
    void beginTest() { testHeard_ = false; }
    void handleBytes(ByteView bytes);
    /// Call as the rest goes out.
    void endTest(Instant sentUntil);

    ByteView awaited() const { return awaited_; }
    /// Empty while that is not known.
    std::optional<bool> present() const { return present_; }

private:
    bool learns_;
    LineSettings line_;
    std::optional<bool> present_;
    Bytes awaited_;
    bool peerMaySendSame_ = false;
    bool heardJunk_ = false;
    Instant sentUntil_;
    /// A copy that a slave left unanswered for want of knowing better, and how long after our last bit it began.
    Bytes droppedCopy_;
    Duration copyDelay_{};
    std::uint64_t promptCopies_ = 0;
    std::uint64_t copiesUntilTest_;
    /// Set during a test.
    std::optional<bool> testHeard_;
};

} // namespace rtulab
