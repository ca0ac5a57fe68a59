#pragma once

#include "core/framing/framer.h"

#include <deque>
#include <optional>

namespace rtulab {

/// For the encodings whose frames say where they end: ASCII by CR LF, and TCP by a length.
class DelimitedFramer final : public Framer {
public:
    explicit DelimitedFramer(Encoding encoding) : encoding_(encoding) {}

    void handleBytes(ByteView bytes, Instant now) override;
    /// Does nothing to TCP, whose stream would lose its place.
    void finish() override;
    std::optional<Segment> poll(const Expectation& expected) override;
    Instant deadline() const override;
    bool midFrame() const override {
        return encoding_ == Encoding::Ascii && !current_.bytes.empty() && current_.bytes[0] == ':';
    }
    bool holdsReplyStart(const Expectation& /*expected*/, Instant by) const override {
        return midFrame() && current_.start <= by;
    }

private:
    void add(Byte byte, Instant now);
    void cut();

    Encoding encoding_;
    Segment current_;
    std::deque<Segment> finished_;
};

} // namespace rtulab
