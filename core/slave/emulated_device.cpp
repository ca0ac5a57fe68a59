#include "core/slave/emulated_device.h"

#include "core/protocol/functions/diagnostics.h"
#include "core/protocol/pdu.h"

#include <utility>

namespace rtulab {
namespace {

constexpr std::size_t kMaxMissing = 500;
constexpr int kMaxNumberRegisters = 4;

std::uint64_t streamOf(SlaveId slave, std::size_t index) {
    return static_cast<std::uint64_t>(slave) << 32U | index;
}

} // namespace

EmulatedDevice::EmulatedDevice(SlaveDefinition definition, std::uint64_t seed, Instant now)
    : definition_(std::move(definition)), seed_(seed), started_(now), now_(now),
      faults_(Random(seed, streamOf(definition_.id, kMaxPoints))) {
    faults_.setFaults(definition_.faults);
    build({}, {});
    for (const BlockValues& range : definition_.ranges)
        store_.setValues(range.block, range.values);
}

void EmulatedDevice::redefine(SlaveDefinition definition) {
    const SlaveDefinition before = std::exchange(definition_, std::move(definition));
    faults_.setFaults(definition_.faults);
    if (before.points != definition_.points || before.ranges != definition_.ranges)
        build(*before.points, RegisterStore(std::move(store_)));
}

void EmulatedDevice::build(const Points& before, const RegisterStore& storeBefore) {
    const Points& points = *definition_.points;
    std::vector<Block> blocks;
    for (const Point& point : points)
        blocks.push_back(point.block());
    for (const BlockValues& range : definition_.ranges)
        blocks.push_back(range.block);
    store_ = RegisterStore(std::move(blocks));
    for (const BlockValues& range : definition_.ranges)
        store_.setValues(range.block, range.values);
    store_.inherit(storeBefore);

    std::multimap<Block, const Point*> earlier;
    for (const Point& point : before)
        earlier.emplace(point.block(), &point);
    const std::vector<LivePoint> liveBefore = std::exchange(live_, {});

    for (std::uint32_t index = 0; index < points.size(); ++index) {
        const Point& point = points[index];
        for (Cell& cell : store_.cells(point.block()))
            cell.writable = cell.writable && point.writable;
        const auto [first, last] = earlier.equal_range(point.block());
        const bool unchanged = std::any_of(first, last, [&](const auto& entry) {
            const Point& old = *entry.second;
            return std::tie(old.served, old.type, old.order, old.scale, old.offset) ==
                   std::tie(point.served, point.type, point.order, point.scale, point.offset);
        });
        const auto call = generatorOf(point);
        if (!call) {
            if (!unchanged)
                setConstant(point);
        } else if (auto generator =
                       Generator::make(*call, point.replayed, Random(seed_, streamOf(definition_.id, index)))) {
            const auto was = std::ranges::lower_bound(liveBefore, point.block(), {}, &LivePoint::block);
            const bool held = unchanged && was != liveBefore.end() && was->held;
            live_.push_back({point.block(), index, held, std::move(*generator)});
        }
    }
    std::ranges::stable_sort(live_, {}, &LivePoint::block);
    live_.shrink_to_fit();
    std::erase_if(missing_, [&](const auto& entry) { return store_.cells(entry.first).size() == entry.first.size(); });
}

void EmulatedDevice::setConstant(const Point& point) {
    if (point.served.empty())
        return;
    const auto words = parseShown(point, point.served).and_then([&](const Value& value) {
        return encodePoint(point, value, store_.values(point.block())[0]);
    });
    if (words)
        store_.setValues(point.block(), *words);
}

void EmulatedDevice::generate(const LivePoint& live) {
    if (!live.held)
        store_.setValues(live.block,
                         encodeClamped((*definition_.points)[live.index], live.generator.valueAt(now_ - started_),
                                       store_.values(live.block)[0]));
}

template <class Action>
void EmulatedDevice::forLivePointsIn(const Block& block, Action action) {
    const Block earliest(block.table(), static_cast<Address>(std::max(0, number(block.first()) - kMaxNumberRegisters)));
    for (auto live = std::ranges::lower_bound(live_, earliest, {}, &LivePoint::block);
         live != live_.end() && live->block.table() == block.table() && live->block.first() <= block.last(); ++live)
        if (live->block.overlaps(block))
            action(*live);
}

void EmulatedDevice::setValues(const BlockValues& values) {
    forLivePointsIn(values.block, [this](LivePoint& live) {
        generate(live);
        live.held = true;
    });
    store_.setValues(values.block, values.values);
}

void EmulatedDevice::release(const Block& block) {
    forLivePointsIn(block, [](LivePoint& live) { live.held = false; });
}

BlockValues EmulatedDevice::peek(const Block& block, Instant now) {
    now_ = now;
    forLivePointsIn(block, [this](const LivePoint& live) { generate(live); });
    return {block, store_.values(block)};
}

DeviceSnapshot EmulatedDevice::snapshot(Instant now) {
    now_ = now;
    DeviceSnapshot snapshot;
    for (const LivePoint& live : live_) {
        generate(live);
        if (live.held)
            snapshot.held.insert(live.index);
    }
    snapshot.store = store_;
    snapshot.missing = missing_;
    return snapshot;
}

Bytes EmulatedDevice::answer(ByteView request, Instant now, std::optional<ExceptionCode> forced) {
    now_ = now;
    return process(request, false, forced);
}

void EmulatedDevice::hearBroadcast(ByteView request, Instant now) {
    now_ = now;
    process(request, true, std::nullopt);
}

Bytes EmulatedDevice::process(ByteView request, bool broadcast, std::optional<ExceptionCode> forced) {
    history.noteRequest(broadcast);
    const FunctionCode function = functionOf(request[0]);
    if (!forced && definition_.unsupported.contains(function))
        forced = ExceptionCode::IllegalFunction;
    Bytes reply;
    if (history.listenOnly ? restartsCommunications(request) : !broadcast || mayChangeDevice(request))
        reply = forced ? exceptionPdu(function, *forced) : answerRequest(request, *this);
    if (history.listenOnly)
        reply.clear();
    history.noteOutcome(request, reply, broadcast);
    return reply;
}

bool EmulatedDevice::has(const Block& block) {
    if (store_.cells(block).size() == block.size())
        return true;
    if (missing_.size() < kMaxMissing || missing_.contains(block))
        ++missing_[block];
    return definition_.zerosForUnmapped;
}

Answer<Words> EmulatedDevice::serveRead(const Block& block) {
    if (!has(block))
        return refuse(ExceptionCode::IllegalAddress);
    forLivePointsIn(block, [this](LivePoint& live) {
        generate(live);
        live.generator.step();
    });
    for (Cell& cell : store_.cells(block))
        ++cell.reads;
    return store_.values(block);
}

Answer<void> EmulatedDevice::serveWrite(const BlockValues& written) {
    const std::span<Cell> cells = store_.cells(written.block);
    if (!has(written.block) || !std::ranges::all_of(cells, &Cell::writable))
        return refuse(ExceptionCode::IllegalAddress);
    for (Cell& cell : cells)
        ++cell.writes;
    setValues(written);
    return {};
}

} // namespace rtulab
