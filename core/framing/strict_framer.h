#pragma once

#include "core/framing/framer.h"

#include <deque>
#include <optional>

namespace rtulab {

/// Frames by the specification's t1.5 and t3.5 alone (Serial Line V1.02, 2.5.1.1). It needs a real UART: a USB
/// adapter's delays look like silences.
class StrictFramer final : public Framer {
public:
    explicit StrictFramer(const LineRules& rules) : line_(rules.line), crcOrder_(rules.crcOrder) {}

    void handleBytes(ByteView bytes, Instant now) override;
    void finish() override;
    void handleDeadline(Instant now) override;
    std::optional<Segment> poll(const Expectation& expected) override;
    Instant deadline() const override;
    bool midFrame() const override { return !current_.bytes.empty() || !pieces_.empty(); }
    bool holdsReplyStart(const Expectation& expected, Instant by) const override;

private:
    void endFrame();
    bool startsWithWholeFrame() const;
    bool isWholeFrames(ByteView bytes) const;
    bool joinPieces();
    void releasePieces();

    LineSettings line_;
    CrcOrder crcOrder_;
    Segment current_;
    /// Runs that silences have cut off. They are no frames, but wait to see whether together they would have been one.
    std::deque<Segment> pieces_;
    std::size_t lastDelivery_ = 0;
    std::deque<Segment> finished_;
};

} // namespace rtulab
