#pragma once

#include "core/slave/emulated_device.h"
#include "core/traffic/engine.h"
#include "core/traffic/garbage_watch.h"
#include "core/traffic/transceiver.h"

#include <optional>

namespace rtulab {

/// Answers for any number of emulated devices on one line.
class Slave final : public Engine {
public:
    explicit Slave(std::uint64_t seed = 0) : seed_(seed) {}

    /// Adds the device, or redefines the one with that address.
    void define(Device definition, Instant now);
    /// Replaces all devices. One whose id was here before keeps its values, also under another address.
    void setDevices(std::vector<Device> definitions, Instant now);
    /// Null if there is none.
    EmulatedDevice* device(SlaveId id);

    void handleOpened(const LineRules& rules, Instant now) override;
    void handleClosed(Instant now) override;
    void handleBytes(ByteView bytes, Instant now) override { handleBytesFrom({}, bytes, now); }
    Role role() const override { return Role::Slave; }
    void handleBytesFrom(PeerId peer, ByteView bytes, Instant now) override;
    void handlePeerLeft(PeerId peer, Instant now) override;
    PeerId addressee() const override { return addressee_; }
    void handleTime(Instant now) override;
    std::optional<Bytes> pollTransmit(Instant now) override;
    Instant deadline() const override;

private:
    struct Outgoing {
        Message reply;
        Message request;
        std::vector<FaultInjector::Piece> pieces;
        Notes notes;
        Instant requested;
        Instant due;
        std::size_t piecesSent = 0;
        bool testsEcho = false;
    };

    /// The conversation with one peer.
    struct Channel {
        Transceiver line;
        GarbageWatch garbage{};
        /// In order of due time, after any that has begun to go out.
        std::vector<Outgoing> outbox{};

        Instant sendAt() const;
    };

    void drain(Channel& channel, Instant now);
    EmulatedDevice* addressedBy(SlaveId id);
    std::optional<Bytes> pollChannel(Channel& channel, Instant now);
    void count(const Record& record);
    void catchUp(EmulatedDevice& device);
    void handleRequest(Channel& channel, Record& record, Instant now);
    void publishReply(Channel& channel, Instant now);

    std::uint64_t seed_;
    std::map<SlaveId, EmulatedDevice> devices_;
    LineRules rules_;
    std::map<PeerId, Channel> channels_;
    PeerId addressee_{};
    /// Every device counts all frames on the bus. To keep replies quick, each is brought up to date only when asked.
    struct BusCounts {
        Word messages = 0;
        Word errors = 0;
    };
    BusCounts counts_;
    std::array<BusCounts, 256> countsSeenBy_{};
};

} // namespace rtulab
