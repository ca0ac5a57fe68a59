#include "core/monitor/bus_picture.h"
#include "core/monitor/monitor.h"
#include "core/slave/slave.h"
#include "tests/support/master_rig.h"

#include <gmock/gmock.h>

namespace rtulab::test {
namespace {

Records overhear(const Script& script) {
    Monitor monitor;
    VirtualLine line;
    line.attach(monitor, {});
    line.play(script);
    line.runFor(5s);
    EXPECT_TRUE(line.sent.empty());
    return line.records(monitor);
}

std::string kindsOf(const Records& records) {
    std::vector<std::string> kinds;
    for (const Record& record : records)
        kinds.emplace_back(kRecordKindNames[record.kind]);
    return joined(kinds, " ");
}

const Bytes kRead = frame("07 03 0010 0002");
const Bytes kValues = readReply(7, {5, 6});
const Bytes kWrite = frame("07 06 0020 0009");

} // namespace

TEST(Monitor, TellsRequestsFromRepliesWithoutAssumingThatTheyAlternate) {
    const Bytes broadcast = frame("00 06 0001 0001");
    const Bytes stream = kRead + kRead + kValues + kWrite + kWrite + kWrite + kWrite + broadcast + broadcast + kWrite;
    for (const std::size_t size : {1U, 5U, 14U, 200U})
        EXPECT_EQ(kindsOf(overhear(inPieces(stream, size, 16ms))),
                  "request timeout request reply request reply request reply request request request timeout");
    EXPECT_EQ(kindsOf(overhear({kWrite, 2s, kWrite, 5ms, kWrite})), "request timeout request reply");
}

TEST(Monitor, StartingInMidFrameCostsOnlyThatFrame) {
    const Bytes first = readReply(7, {0x0103, 0xF007, 0x1000, 0x0100, 0x7BF6, 0x0204, 0x0811, 0x4000});
    for (std::size_t lost = 1; lost < first.size(); ++lost) {
        const std::string kinds =
            kindsOf(overhear(inPieces(slice(first, lost) + kRead + kValues + kWrite + kWrite, 15, 16ms)));
        EXPECT_THAT(kinds, testing::MatchesRegex("((noise|damaged) )+request reply request reply")) << lost;
    }
}

TEST(BusPicture, LearnsOnlyWhatASlaveConfirmedForAKnownRequest) {
    BusPicture picture;
    const Bytes damagedOtherRead = slice(frame("07 03 0500 0002"), 0, 7) + hex("55");
    for (const Record& record :
         overhear({kRead + kValues + kWrite + kWrite + frame("07 06 0030 0001") + frame("07 86 02") + kRead, 200ms,
                   damagedOtherRead, 200ms, readReply(7, {666, 666})}))
        picture.add(record);
    std::string learned;
    for (const Point& point : picture.pointsOf(SlaveId{7}))
        learned += fmt::format("{}={} ", number(point.address), point.served);
    EXPECT_EQ(learned, "16=5 17=6 32=9 ");
    EXPECT_EQ(picture.slaves().at(SlaveId{7}).requests, 4U);
    EXPECT_EQ(picture.slaves().at(SlaveId{7}).errors, 2U);
}

TEST(Monitor, FindsABusyBusesBaudRate) {
    const LineRules bus{.line = {4800}};
    MasterRig rig(bus);
    Slave slave;
    slave.define({.emulation = {.zerosForUnmapped = true}}, {});
    Monitor monitor;
    rig.line.attach(slave, bus);
    rig.line.attach(monitor, {});
    rig.master.start(newId<JobId>(), pollRequest(rig.master, *rawRequest(hex("01 03 0000 0004"), false), {500ms},
                                                 [](const Outcome&) {}));
    std::optional<int> found;
    monitor.findBaudRate(
        [&](const BaudSearchStep& step) { found = step.found ? std::optional(step.line.baud) : std::nullopt; },
        rig.line.now());
    rig.line.runUntil([&] { return found.has_value(); }, 1min);
    EXPECT_EQ(found, 4800);
}

} // namespace rtulab::test
