#pragma once

#include "core/framing/line_rules.h"
#include "core/traffic/record.h"

#include <optional>
#include <utility>

namespace rtulab {

/// One of the programs at the other end of a server. A serial line has only the default one.
enum class PeerId : std::uint64_t {};

enum class Role { Master, Slave, Monitor };

/// A role on the bus. It touches no port, thread or clock: it is given bytes and the time, and gives back bytes to
/// send, records and its next deadline.
class Engine {
public:
    virtual ~Engine() = default;

    virtual void handleOpened(const LineRules& rules, Instant now) = 0;
    virtual void handleClosed(Instant now) = 0;
    virtual void handleBytes(ByteView bytes, Instant now) = 0;
    /// No bytes have come up to `now` but those handed over.
    virtual void handleTime(Instant now) = 0;
    /// Bytes to be written at once. Call after each of the calls above, until it is empty.
    virtual std::optional<Bytes> pollTransmit(Instant now) = 0;
    virtual Instant deadline() const = 0;
    virtual Role role() const = 0;
    /// A slave keeps its peers' streams apart; the other roles have only one.
    virtual void handleBytesFrom(PeerId /*peer*/, ByteView bytes, Instant now) { handleBytes(bytes, now); }
    virtual void handlePeerLeft(PeerId /*peer*/, Instant /*now*/) {}
    /// Of the bytes that pollTransmit() last gave.
    virtual PeerId addressee() const { return {}; }
    /// The reader of the results has fallen behind, so work that can wait should.
    virtual void setBacklogged(bool /*backlogged*/) {}

    /// The port has taken other settings than takeLineChange() gave.
    virtual void handleLineSubstituted(const LineSettings& /*asked*/, const LineSettings& /*actual*/, Instant /*now*/) {
    }
    /// Names the other programs that have the port open, or is empty.
    virtual void setOtherPortUsers(const std::string& /*names*/) {}

    Records takeRecords() { return std::exchange(records_, {}); }

    /// Settings that the link must take before anything more is sent.
    std::optional<LineSettings> takeLineChange() { return std::exchange(lineChange_, std::nullopt); }

protected:
    void changeLine(const LineSettings& line) { lineChange_ = line; }
    void publish(Record record) { records_.push_back(std::move(record)); }

private:
    Records records_;
    std::optional<LineSettings> lineChange_;
};

} // namespace rtulab
