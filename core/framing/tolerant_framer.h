#pragma once

#include "core/framing/framer.h"

#include <optional>

namespace rtulab {

/// Ends a frame as soon as its predicted length and its CRC agree. Silence ends everything else.
///
/// It tries each byte in turn as the start of a frame, and never moves past one that could still become a frame. Bytes
/// that start none are handed out together, ahead of the next frame. Positions count from the first byte held.
class TolerantFramer final : public Framer {
public:
    explicit TolerantFramer(const LineRules& rules);

    void handleBytes(ByteView bytes, Instant now) override;
    void finish() override { ended_ = true; }
    std::optional<Segment> poll(const Expectation& expected) override;
    Instant deadline() const override;
    bool midFrame() const override { return midFrame_; }
    bool holdsReplyStart(const Expectation& expected, Instant by) const override;

private:
    enum class Verdict { No, Yes, Undecided };
    struct Match {
        Verdict verdict = Verdict::No;
        std::size_t size = 0;
    };
    /// The data of a plausible frame that turned out damaged or cut short. What looks like a frame in there is data.
    struct Payload {
        std::size_t start;
        std::size_t frameEnd;
        /// Its header is the expected reply's, or has two counts that agree.
        bool convincing;
    };
    using Payloads = std::vector<Payload>;

    ByteView held() const { return ByteView(bytes_).subspan(first_); }
    Match needMore() const { return {ended_ ? Verdict::No : Verdict::Undecided}; }
    bool pauseBefore(std::size_t position) const;
    bool mayStartFrame(std::size_t position, const Expectation& expected) const;

    Match matchNext(const Expectation& expected);
    Match matchCopy(std::size_t position, const Expectation& expected) const;
    Match matchSide(std::size_t position, Side side, const Expectation& expected, Payloads* failed) const;
    Match matchByLength(std::size_t position, const Expectation& expected, Payloads* failed) const;
    Match matchByBoundary(std::size_t position, const Expectation& expected) const;
    Verdict isBoundary(std::size_t position, const Expectation& expected) const;
    Verdict liesWithin(const Payload& payload, std::size_t size, const Expectation& expected) const;
    Segment take(std::size_t size);

    Duration t35_;
    LineSettings line_;
    Duration networkDelay_;
    CrcOrder crcOrder_;
    Bytes bytes_;
    std::vector<Instant> arrivals_;
    std::size_t first_ = 0;
    /// No frame starts before this position.
    std::size_t next_ = 0;
    /// The size of the frame that has been found at `next_`, or 0.
    std::size_t found_ = 0;
    Payloads payloads_;
    bool ended_ = false;
    bool midFrame_ = false;
    /// A header announces more bytes, or an adapter seems to have handed over only a part.
    bool moreDue_ = false;
    std::size_t lastDelivery_ = 0;
};

} // namespace rtulab
