#include "core/io/connection.h"
#include "core/io/port_list.h"
#include "core/master/polling.h"
#include "core/slave/slave.h"
#include "tests/support/frames.h"
#include "tests/support/pty.h"

#include <QCoreApplication>

#include <gmock/gmock.h>

namespace rtulab::test {
namespace {

void runUntil(const std::function<bool()>& condition) {
    for (const Instant end = Clock::now() + 20s; !condition(); std::this_thread::sleep_for(1ms)) {
        ASSERT_LT(Clock::now(), end);
        QCoreApplication::processEvents();
    }
}

const SlaveDefinition kDevice{.ranges = {{*Block::make(Table::Holding, {}, 100), Words(100, 7)}}};

} // namespace

TEST(Connection, TheSlaveAnswersWhileItsOwnersThreadIsBlocked) {
    const Pty pty;
    Slave slave;
    slave.define(kDevice, Clock::now());
    Connection connection(slave, {});
    connection.open({pty.path()});
    connection.call([] {});
    // No event loop runs here.
    for (int round = 0; round < 3; ++round) {
        pty.write(frame("01 03 0000 0001"));
        EXPECT_EQ(pty.read(7), readReply(1, {7}));
    }
}

TEST(Connection, TheVirtualBusPacesBytesAtTheBaudRate) {
    for (const Framing framing : {Framing::Tolerant, Framing::Strict}) {
        const PortConfig bus{std::string(kVirtualBusName), {.framing = framing, .timeout = 10s}};
        Slave slave;
        slave.define(kDevice, Clock::now());
        Connection slaveSide(slave, {});
        slaveSide.open(bus);
        slaveSide.call([] {});

        Master master;
        Connection masterSide(master, {});
        std::optional<Outcome> outcome;
        const auto report = masterSide.relay<Outcome>([&](const Outcome& given) { outcome = given; });
        const Instant start = Clock::now();
        masterSide.open(bus);
        masterSide.post(
            [&] { master.start(newJobId(), askOnce(master, *rawRequest(hex("01 03 0000 0064"), false), report)); });
        runUntil([&] { return outcome.has_value(); });
        ASSERT_TRUE(outcome && outcome->ok());
        EXPECT_EQ(outcome->values()->values, Words(100, 7));
        EXPECT_GE(outcome->time - start, bus.rules.line.transmissionTime(8 + 205));
    }
}

TEST(Connection, ALostPortIsReportedOnce) {
    auto pty = std::make_unique<Pty>();
    Slave slave;
    std::vector<LinkState> states;
    Connection connection(slave, {.state = [&](const LinkState& state) { states.push_back(state); }});
    connection.open({pty->path()});
    runUntil([&] { return states.size() == 1; });
    pty.reset();
    runUntil([&] { return states.size() > 1; });
    connection.call([] {});
    connection.deliver();
    ASSERT_EQ(states.size(), 2U);
    EXPECT_TRUE(states[1].isClosed());
    EXPECT_EQ(states[1].error->kind, ErrorKind::PortLost);
}

TEST(Mailbox, StaysBoundedAndCountsWhatItDrops) {
    int wakes = 0;
    Mailbox mailbox([&] { ++wakes; });
    mailbox.put(Records(100'000));
    mailbox.put(Records(5));
    EXPECT_EQ(mailbox.take().dropped, 5U);
    EXPECT_EQ(wakes, 1);
}

TEST(AdapterTracker, FindsTheAdapterUnderANewNameAndNeverItsTwin) {
    const auto port = [](const char* name, const char* serial) {
        return PortInfo{name, "", UsbIdentity{0x403, 0x6001, serial}};
    };
    const AdapterTracker numbered("A", "A", {port("A", "1"), port("B", "2")});
    EXPECT_EQ(numbered.locate({port("A", "2"), port("C", "1")}), "C");
    EXPECT_EQ(numbered.locate({port("A", "3")}), std::nullopt);

    const AdapterTracker nameless("A", "A", {port("A", ""), port("B", "")});
    EXPECT_EQ(nameless.locate({port("B", "")}), std::nullopt);
    EXPECT_EQ(nameless.locate({port("B", ""), port("C", "")}), "C");
    EXPECT_EQ(nameless.locate({port("C", ""), port("D", "")}), std::nullopt);
    EXPECT_EQ(AdapterTracker("/tmp/link", "/dev/pts/3", {}).locate({}), "/tmp/link");
}

} // namespace rtulab::test
