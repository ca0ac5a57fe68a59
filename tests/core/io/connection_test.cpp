#include "core/io/connection.h"
#include "core/io/system/hang_up_watch.h"
#include "core/master/master.h"
#include "core/master/polling.h"
#include "core/slave/slave.h"
#include "tests/support/event_loop.h"
#include "tests/support/frames.h"
#include "tests/support/pty.h"

#include <QCoreApplication>
#include <QSerialPort>
#include <gmock/gmock.h>

namespace rtulab::test {
namespace {

const Device kDevice{.emulation = {.ranges = {{*Block::make(Table::Holding, {}, 100), Words(100, 7)}}}};

} // namespace

TEST(Connection, TheSlaveAnswersWhileItsOwnersThreadIsBlocked) {
    const Pty pty;
    Slave slave;
    slave.define(kDevice, Clock::now());
    bool open = false;
    Connection connection(slave, {.state = [&](const LinkState& state) { open = state.isOpen(); }});
    connection.open({SerialPort{pty.path()}});
    ASSERT_TRUE(runUntil([&] { return open; }));
    // No event loop runs here.
    for (int round = 0; round < 3; ++round) {
        pty.write(frame("01 03 0000 0001"));
        EXPECT_EQ(pty.read(7), readReply(1, {7}));
    }
}

TEST(Connection, TheVirtualBusPacesBytesAtTheBaudRate) {
    for (const Framing framing : {Framing::Tolerant, Framing::Strict}) {
        const PortConfig bus{VirtualBus{}, {.framing = framing, .timeout = 10s}};
        Slave slave;
        slave.define(kDevice, Clock::now());
        bool open = false;
        Connection slaveSide(slave, {.state = [&](const LinkState& state) { open = state.isOpen(); }});
        slaveSide.open(bus);
        ASSERT_TRUE(runUntil([&] { return open; }));

        Master master;
        Connection masterSide(master, {});
        std::optional<Outcome> outcome;
        const auto report = masterSide.relay<Outcome>([&](const Outcome& given) { outcome = given; });
        const Instant start = Clock::now();
        masterSide.open(bus);
        masterSide.post(
            [&] { master.start(newId<JobId>(), askOnce(master, *rawRequest(hex("01 03 0000 0064"), false), report)); });
        ASSERT_TRUE(runUntil([&] { return outcome.has_value(); }));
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
    connection.open({SerialPort{pty->path()}});
    ASSERT_TRUE(runUntil([&] { return states.size() == 1; }));
    pty.reset();
    ASSERT_TRUE(runUntil([&] { return states.size() > 1; }));
    connection.close();
    connection.waitUntilClosed();
    connection.deliver();
    ASSERT_EQ(states.size(), 3U);
    EXPECT_FALSE(states[2].error);
    EXPECT_TRUE(states[1].isClosed());
    EXPECT_EQ(states[1].error->kind(), ErrorKind::PortLost);
}

TEST(Mailbox, StaysBoundedAndCountsWhatItDrops) {
    int wakes = 0;
    Mailbox mailbox([&] { ++wakes; });
    mailbox.put(Records(100'000));
    mailbox.put(Records(5));
    EXPECT_EQ(mailbox.take().dropped, 5U);
    EXPECT_EQ(wakes, 1);
}

TEST(HangUpWatch, FiresOnAHangUpAloneWhateverQtMakesOfIt) {
    auto pty = std::make_unique<Pty>();
    QSerialPort port(QString::fromStdString(pty->path()));
    // As from Qt 6.7.1, no error comes: a port that is only written to is never read.
    ASSERT_TRUE(port.open(QIODevice::WriteOnly));
    int hangUps = 0;
    const auto watch = system::watchForHangUp(port, [&] { ++hangUps; });
    pty->write(hex("01 02"));
    QCoreApplication::processEvents();
    EXPECT_EQ(hangUps, 0);
    pty.reset();
    ASSERT_TRUE(runUntil([&] { return hangUps > 0; }));
    QCoreApplication::processEvents();
    EXPECT_EQ(hangUps, 1);
}

} // namespace rtulab::test
