#include "core/protocol/functions/read.h"
#include "core/runtime/live_values.h"
#include "tests/support/frames.h"

#include <gmock/gmock.h>

namespace rtulab::test {

using testing::HasSubstr;

class LiveValuesTest : public testing::Test {
protected:
    static Outcome reply(const Block& block, const Words& words, Duration time, SlaveId slave = SlaveId{1}) {
        return {.status = Status::Ok,
                .request = {slave, *readPdu(block)},
                .reply = Message{slave, Bytes{3, static_cast<Byte>(2 * words.size())} + packWords(words)},
                .time = Instant(time)};
    }
    static Outcome timeout(const Block& block, Duration time) {
        return {.request = {SlaveId{1}, *readPdu(block)}, .time = Instant(time)};
    }
    void define(Points points, Role role = Role::Master) {
        device.points = share(std::move(points));
        values.define(bus, role, device);
    }
    const Point& point(std::size_t index = 0) const { return device.points->at(index); }
    LiveValue at(Duration time, std::size_t index = 0) { return values.value(device.id, point(index), Instant(time)); }

    BusId bus = newId<BusId>();
    Device device;
    LiveValues values;
};

TEST_F(LiveValuesTest, AFailedReadIsNeverAZeroAndKeepsTheLastValueApart) {
    define({{.scale = 0.1}});
    EXPECT_EQ(at(0s).quality, Quality::NotRead);
    values.add(device.id, reply(point().block(), {215}, 1s));
    EXPECT_EQ(at(1s).usable(), Value(21.5));
    values.add(device.id, timeout(point().block(), 2s));
    EXPECT_EQ(at(2s).quality, Quality::Failed);
    EXPECT_EQ(at(2s).usable(), std::nullopt);
    EXPECT_EQ(at(2s).last, Value(21.5));
    EXPECT_EQ(at(2s).time, Instant(1s));
    EXPECT_EQ(at(2s).reason(), "No reply");
}

TEST_F(LiveValuesTest, AValueGoesStaleAfterThreeIntervals) {
    device.polling.interval = 10s;
    define({{}});
    values.add(device.id, reply(point().block(), {1}, 0s));
    EXPECT_EQ(at(30s).quality, Quality::Good);
    EXPECT_EQ(at(31s).quality, Quality::Stale);
    EXPECT_EQ(at(31s).usable(), std::nullopt);
}

TEST_F(LiveValuesTest, DoubtsAndMissingValuesSayWhy) {
    define({{.high = 10},
            {.address = Address{1}, .type = {TypeKind::Bcd16}},
            {.address = Address{2}, .type = {TypeKind::F32}}});
    values.add(device.id, reply(*Block::make(Table::Holding, {}, 4), {11, 0x00AB, 0, 0x4366}, 0s));
    EXPECT_EQ(at(0s, 0).quality, Quality::Doubted);
    EXPECT_EQ(at(0s, 0).usable(), Value(std::uint64_t{11}));
    EXPECT_EQ(at(0s, 1).quality, Quality::NotAvailable);
    EXPECT_THAT(at(0s, 1).reason(), HasSubstr("not BCD"));
    EXPECT_EQ(at(0s, 2).quality, Quality::Doubted);
    EXPECT_THAT(at(0s, 2).reason(), HasSubstr("as CDAB this is 230"));
}

TEST_F(LiveValuesTest, DevicesWithOneAddressKeepTheirValuesApart) {
    define({{}});
    const Device twin{.points = device.points};
    values.define(bus, Role::Master, twin);
    values.add(device.id, reply(point().block(), {1}, 0s));
    EXPECT_EQ(values.value(twin.id, point(), {}).quality, Quality::NotRead);
}

TEST_F(LiveValuesTest, AnotherAddressHasNoValuesAndTakesNoneOfTheOldOnes) {
    define({{}});
    values.add(device.id, reply(point().block(), {1}, 0s));
    device.slave = SlaveId{2};
    values.define(bus, Role::Master, device);
    values.add(device.id, reply(point().block(), {1}, 0s));
    EXPECT_EQ(at(0s).quality, Quality::NotRead);
}

TEST_F(LiveValuesTest, AnEditedScaleAppliesToTheRegistersAlreadyRead) {
    define({{}});
    values.add(device.id, reply(point().block(), {5}, 0s));
    define({{.scale = 0.5}});
    EXPECT_EQ(at(0s).usable(), Value(2.5));
}

TEST_F(LiveValuesTest, ASlowRoundGivesAllItsValues) {
    define({{}, {.address = Address{9}}});
    std::vector<LiveValue> row;
    QObject::connect(&values, &LiveValues::roundEnded, [&](const Round& round) { row = values.valuesOf(round); });
    values.add(device.id, PollReport{device.points, {0}, reply(point(0).block(), {1}, 0s), true, false});
    values.add(device.id, PollReport{device.points, {1}, reply(point(1).block(), {2}, 1min), false, true});
    EXPECT_EQ(row.at(0).usable(), Value(std::uint64_t{1}));
    EXPECT_EQ(at(2min).quality, Quality::Good);
}

TEST_F(LiveValuesTest, ARoundThatWasCutShortLeavesNoTraceInTheNext) {
    define({{}, {.address = Address{9}}});
    std::optional<Status> status;
    QObject::connect(&values, &LiveValues::roundEnded, [&](const Round& round) { status = round.summary.status; });
    values.add(device.id, PollReport{device.points, {0}, timeout(point(0).block(), 0s), true, false});
    values.add(device.id, PollReport{device.points, {0}, reply(point(0).block(), {1}, 1s), true, false});
    values.add(device.id, PollReport{device.points, {1}, reply(point(1).block(), {2}, 2s), false, true});
    EXPECT_EQ(status, Status::Ok);
}

TEST_F(LiveValuesTest, OnlyEmulatedPointsThatWereAskedForLatelyAreSampled) {
    Points many;
    for (Word address = 0; address < 20'000; ++address)
        many.push_back({.address = Address{address}});
    define(many, Role::Slave);
    EXPECT_EQ(values.blocksToSample(device.id, {}), std::nullopt);
    at(0s, 7);
    at(1s, 8);
    EXPECT_EQ(values.blocksToSample(device.id, Instant(2s)), std::vector{point(8).block()});
    EXPECT_EQ(values.blocksToSample(device.id, Instant(3s)), std::nullopt);
    for (std::size_t index = 0; index < many.size(); ++index)
        at(4s, index);
    EXPECT_EQ(values.blocksToSample(device.id, Instant(4s))->size(), 256U);
}

TEST_F(LiveValuesTest, AnOverheardValueFailsWithItsNextRead) {
    const DeviceId heard = values.overheardDevice(bus, SlaveId{1});
    Record good = recordOfFrame(readReply(1, {7}), Side::Reply);
    good.request = Message{SlaveId{1}, hex("03 0000 0001")};
    values.addOverheard(bus, {good});
    EXPECT_EQ(values.value(heard, {}).usable(), Value(std::uint64_t{7}));
    Record damaged = recordOfFrame(hex("01 03 02 0009 0000"), Side::Reply);
    damaged.request = good.request;
    values.addOverheard(bus, {damaged});
    EXPECT_EQ(values.value(heard, {}).quality, Quality::Failed);
    EXPECT_EQ(values.value(heard, {}).last, Value(std::uint64_t{7}));
}

} // namespace rtulab::test
