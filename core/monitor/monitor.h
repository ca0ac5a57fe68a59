#pragma once

#include "core/monitor/baud_search.h"
#include "core/traffic/engine.h"
#include "core/traffic/garbage_watch.h"
#include "core/traffic/transceiver.h"

#include <functional>
#include <optional>

namespace rtulab {

/// Listens to a bus, and has no way to send.
class Monitor final : public Engine {
public:
    /// Listens at one setting after another, round and round, until it finds valid frames, and stays there.
    void findBaudRate(std::function<void(BaudSearchStep)> report, Instant now);
    void stopSearch() { report_ = nullptr; }

    void handleOpened(const LineRules& rules, Instant now) override;
    void handleClosed(Instant now) override;
    void handleBytes(ByteView bytes, Instant now) override;
    void handleTime(Instant now) override;
    std::optional<Bytes> pollTransmit(Instant /*now*/) override { return std::nullopt; }
    Instant deadline() const override;
    Role role() const override { return Role::Monitor; }
    void handleLineSubstituted(const LineSettings& asked, const LineSettings& actual, Instant now) override;

private:
    void drain(Instant now);
    void markUnanswered(Instant now);
    void tryCandidate(Instant now);

    LineRules rules_;
    std::optional<Transceiver> line_;
    GarbageWatch garbage_;
    std::optional<Message> awaited_;
    Instant replyDue_ = kNever;

    std::function<void(BaudSearchStep)> report_;
    std::vector<LineSettings> candidates_;
    std::size_t candidate_ = 0;
    Instant candidateEnds_ = kNever;
    int goodFrames_ = 0;
    std::size_t garbageBytes_ = 0;
};

} // namespace rtulab
