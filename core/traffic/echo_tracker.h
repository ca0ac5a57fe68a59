#pragma once

#include "core/framing/line_rules.h"

#include <optional>

namespace rtulab {

/// Decides whether a copy of the frame last sent is the adapter's echo.
///
/// A copy of most frames can be nothing else. A copy of a write such as 05 or 06 may be the other side's own frame, so
/// that case is settled by what the other exchanges have shown.
class EchoTracker {
public:
    enum class Verdict { NotEcho, Echo, Unsure };

    explicit EchoTracker(const LineRules& rules);

    /// `peerMaySendSame`: the other side could rightly send these very bytes next.
    void handleSent(ByteView frame, bool peerMaySendSame, Instant sentUntil);
    /// Call with each run of bytes received. `wouldAnswer`: unless it is an echo, we will send it once more.
    Verdict judge(ByteView bytes, Instant arrival, bool wouldAnswer);
    /// Bytes that could have been a damaged echo; this exchange then teaches nothing.
    void handleJunk() { spoilt_ = true; }
    /// The other side has spoken next, so any echo would have come by now.
    void handlePeerFrame();
    void learnPresent();

    ByteView awaited() const { return awaited_; }
    bool knownAbsent() const { return present_ == false; }

private:
    bool learns_;
    Duration patience_;
    std::optional<bool> present_;
    Bytes awaited_;
    bool peerMaySendSame_ = false;
    bool spoilt_ = false;
    Instant sentUntil_;
    int promptCopies_ = 0;
};

} // namespace rtulab
