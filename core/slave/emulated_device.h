#pragma once

#include "core/protocol/served_device.h"
#include "core/registers/generator.h"
#include "core/slave/slave_definition.h"

#include <map>
#include <optional>

namespace rtulab {

/// What a window shows of a device at one moment.
struct DeviceSnapshot {
    RegisterStore store{};
    /// The indices of generated points that hold a value given to them.
    std::set<std::size_t> held{};
    /// Addresses that a master asked for and that do not exist, and how often.
    std::map<Block, std::uint64_t> missing{};
};

/// One slave's values and behaviour.
class EmulatedDevice final : public ServedDevice {
public:
    EmulatedDevice(SlaveDefinition definition, std::uint64_t seed, Instant now);

    const SlaveDefinition& definition() const { return definition_; }
    /// Keeps the present values, apart from those of points that are new or changed.
    void redefine(SlaveDefinition definition);
    /// The user's edit; like a master's write, it holds any generated point that it touches.
    void setValues(const BlockValues& values);
    /// Lets the generated points in the block run again.
    void release(const Block& block);
    DeviceSnapshot snapshot(Instant now);
    /// The present values, without counting as a read.
    BlockValues peek(const Block& block, Instant now);

    /// Empty where no reply is due. `forced` refuses the request without carrying it out.
    Bytes answer(ByteView request, Instant now, std::optional<ExceptionCode> forced = std::nullopt);
    void hearBroadcast(ByteView request, Instant now);
    FaultInjector& faults() { return faults_; }

    SlaveId id() const override { return definition_.id; }
    const Identity& identity() const override { return definition_.identity; }
    Byte statusBits() const override { return packBits(store_.values(*Block::make(Table::Coil, {}, 8)))[0]; }
    /// Notes a block that is missing.
    bool has(const Block& block) override;
    Answer<Words> serveRead(const Block& block) override;
    Answer<void> serveWrite(const BlockValues& written) override;

private:
    struct LivePoint {
        Block block;
        std::uint32_t index;
        bool held;
        Generator generator;
    };

    void build(const Points& before, const RegisterStore& storeBefore);
    void setConstant(const Point& point);
    void generate(const LivePoint& live);
    template <class Action>
    void forLivePointsIn(const Block& block, Action action);
    Bytes process(ByteView request, bool broadcast, std::optional<ExceptionCode> forced);

    SlaveDefinition definition_;
    std::uint64_t seed_;
    Instant started_;
    Instant now_;
    RegisterStore store_;
    /// In order of block.
    std::vector<LivePoint> live_;
    std::map<Block, std::uint64_t> missing_;
    FaultInjector faults_;
};

} // namespace rtulab
