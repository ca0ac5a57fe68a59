#include "core/runtime/monitor_bus.h"
#include "core/runtime/run_plan.h"
#include "tests/core/runtime/runtime_rig.h"
#include "tests/support/frames.h"
#include "tests/support/pty.h"

#include <QDir>
#include <QFile>

namespace rtulab::test {

using testing::HasSubstr;
using RuntimeTest = RuntimeRig;

TEST_F(RuntimeTest, NamedVirtualBusesKeepOneAddressApart) {
    const Bus a = add(Role::Master, "a");
    const Bus b = add(Role::Master, "b");
    add(Role::Slave, "a", "11");
    add(Role::Slave, "b", "22");
    runAll();
    EXPECT_TRUE(comesTo(a, 11) && comesTo(b, 22));
    EXPECT_EQ(master(a).counters().errors + master(b).counters().errors, 0U);
}

TEST_F(RuntimeTest, ABusThatWaitsForAReplyHoldsUpNoOther) {
    const Bus dead = add(Role::Master, "dead");
    const Bus good = add(Role::Master, "a");
    add(Role::Slave, "a");
    runAll();
    ASSERT_TRUE(pollsAgain(good, 20));
    EXPECT_EQ(master(dead).counters().requests, 1U);
    EXPECT_EQ(live(dead).quality, Quality::NotRead);
}

TEST_F(RuntimeTest, AnEditOfAnEmulatedValueAndItsUndoReachARunningMaster) {
    const Bus polled = add(Role::Master, "a");
    const Bus served = add(Role::Slave, "a", "11");
    runAll();
    ASSERT_TRUE(slave(served).setPoint(served.devices[0].id, served.devices[0].points->at(0).id, "12"));
    EXPECT_TRUE(comesTo(polled, 12));
    document.undo();
    EXPECT_TRUE(comesTo(polled, 11) && comesTo(served, 11));
}

TEST_F(RuntimeTest, TwoEmulatedDevicesThatSwapAddressesKeepTheirValues) {
    const Bus polled = add(Role::Master, "a");
    const Bus served = add(Role::Slave, "a", "11");
    ASSERT_TRUE(document.editBus(served.id, "add", [](Bus& bus) {
        bus.devices.push_back({.slave = SlaveId{2}, .points = share({{.served = "22"}})});
    }));
    runAll();
    ASSERT_TRUE(pollsAgain(polled));
    bool written = false;
    ASSERT_TRUE(master(polled).send({{SlaveId{2}, hex("06 0000 0022")}},
                                    [&](const Outcome& outcome) { written = outcome.ok(); }));
    ASSERT_TRUE(runUntil([&] { return written; }));
    ASSERT_TRUE(
        document.editBus(served.id, "swap", [](Bus& bus) { std::swap(bus.devices[0].slave, bus.devices[1].slave); }));
    EXPECT_TRUE(comesTo(polled, 0x22));
}

TEST_F(RuntimeTest, AValueThatAMasterHeldSurvivesSavingAndRecovery) {
    const Bus polled = add(Role::Master, "a");
    add(Role::Slave, "a", "counter(1000,1000)");
    runAll();
    ASSERT_TRUE(pollsAgain(polled) && master(polled).send({{SlaveId{1}, hex("06 0000 0007")}}, [](const Outcome&) {}));
    ASSERT_TRUE(comesTo(polled, 7));
    const auto expectHeld = [&] {
        const Bus served = document.workspace().buses.at(1);
        EXPECT_TRUE(comesTo(served, 7) && live(served).held);
    };

    document.writeRecoveryFile();
    QDir recovery(QString::fromStdString(file("recovery")));
    ASSERT_TRUE(runUntil([&] { return !QDir(recovery.path()).entryList({"*.json"}).isEmpty(); }));
    ASSERT_TRUE(QFile::copy(recovery.entryInfoList({"*.json"}).at(0).filePath(), folder.filePath("copy.json")));
    ASSERT_TRUE(document.save(file("site.rtulab")) && document.open(file("site.rtulab")));
    expectHeld();
    ASSERT_TRUE(document.recover(file("copy.json")));
    expectHeld();
}

TEST_F(RuntimeTest, ReleasingAHeldValueCanBeUndone) {
    const Bus served = add(Role::Slave, "a", "counter(5,0)");
    const Device& device = served.devices[0];
    ASSERT_TRUE(slave(served).setPoint(device.id, device.points->at(0).id, "7") && comesTo(served, 7));
    ASSERT_TRUE(slave(served).release(device.id, {device.points->at(0).id}));
    EXPECT_TRUE(comesTo(served, 5));
    document.undo();
    EXPECT_TRUE(comesTo(served, 7) && live(served).held);
}

TEST_F(RuntimeTest, ASurveyBorrowsTheBusAndPollingResumes) {
    const Bus polled = add(Role::Master, "a");
    add(Role::Slave, "a");
    runAll();
    ASSERT_TRUE(pollsAgain(polled));
    MasterBus& bus = master(polled);
    std::vector<bool> borrowed;
    QObject::connect(&bus, &RunningBus::traffic, [&](const Traffic& traffic) {
        for (const Record& record : traffic.records)
            borrowed.push_back(record.borrowed);
    });
    SurveyProgress last;
    ASSERT_TRUE(bus.survey({.to = Address{5}}, [&](const SurveyProgress& progress) { last = progress; }));
    EXPECT_THAT(refusal(bus.send({{SlaveId{1}, hex("06 0000 0007")}}, {})), HasSubstr("Nothing was sent"));
    EXPECT_THAT(refusal(bus.scan({}, {})), HasSubstr("Nothing was sent"));

    ASSERT_TRUE(runUntil([&] { return !bus.isBorrowed(); }) && last.finished && pollsAgain(polled));
    EXPECT_EQ(bus.borrowerCounters().requests, last.requests);
    EXPECT_GT(bus.borrowerCounters().errors, 0U);
    EXPECT_EQ(bus.counters().errors, 0U);
    const auto first = std::ranges::find(borrowed, true);
    EXPECT_EQ(std::find(std::find(first, borrowed.end(), false), borrowed.end(), true), borrowed.end())
        << "a poll came between";
    EXPECT_EQ(live(polled).usable(), Value(std::uint64_t{0}));
}

TEST_F(RuntimeTest, AnotherPortClosesTheBusAndForgetsItsValues) {
    const Bus polled = add(Role::Master, "a");
    add(Role::Slave, "a", "11");
    runAll();
    ASSERT_TRUE(comesTo(polled, 11));
    ASSERT_TRUE(document.editBus(polled.id, "port", [](Bus& bus) { bus.connection.endpoint = VirtualBus{"b"}; }));
    EXPECT_FALSE(master(polled).isActive() || master(polled).isPolling());
    ASSERT_TRUE(runUntil([&] { return master(polled).state().isClosed(); }));
    EXPECT_EQ(live(polled).quality, Quality::NotRead);
}

TEST_F(RuntimeTest, NewLineSettingsTakeEffectWhileItPolls) {
    const Bus polled = add(Role::Master, "a");
    const Bus served = add(Role::Slave, "a", "11");
    runAll();
    ASSERT_TRUE(comesTo(polled, 11));
    for (const BusId id : {served.id, polled.id})
        ASSERT_TRUE(document.editBus(id, "baud", [](Bus& bus) { bus.connection.rules.line.baud = 57600; }));
    ASSERT_TRUE(runUntil([&] { return master(polled).state().line.baud == 57600; }));
    EXPECT_TRUE(master(polled).isPolling());
}

TEST_F(RuntimeTest, RemovingABusLeavesTheOthersRunningAndUndoBringsItBackClosed) {
    const Bus kept = add(Role::Master, "a");
    add(Role::Slave, "a");
    const Bus removed = add(Role::Master, "b");
    runAll();
    ASSERT_TRUE(pollsAgain(kept));
    ASSERT_TRUE(document.edit("remove", [](Workspace& workspace) { workspace.buses.pop_back(); }));
    EXPECT_EQ(runtime.bus(removed.id), nullptr);
    document.undo();
    ASSERT_TRUE(pollsAgain(kept));
    EXPECT_FALSE(master(removed).isActive());
    EXPECT_EQ(master(kept).counters().errors, 0U);
}

TEST_F(RuntimeTest, AWriteOnAClosedBusFailsAndIsNotSentLater) {
    const Bus polled = add(Role::Master, "a");
    add(Role::Slave, "a", "11");
    std::optional<Status> status;
    ASSERT_TRUE(master(polled).send({{SlaveId{1}, hex("06 0000 0007")}},
                                    [&](const Outcome& outcome) { status = outcome.status; }));
    runAll();
    ASSERT_TRUE(pollsAgain(polled));
    EXPECT_EQ(status, Status::PortLost);
    EXPECT_EQ(live(polled).usable(), Value(std::uint64_t{11}));
}

TEST_F(RuntimeTest, TheLossOfAPortIsInItsTraffic) {
    auto pty = std::make_unique<Pty>();
    const Bus polled = add(Role::Master, "");
    ASSERT_TRUE(
        document.editBus(polled.id, "port", [&](Bus& bus) { bus.connection.endpoint = SerialPort{pty->path()}; }));
    Records events;
    QObject::connect(&master(polled), &RunningBus::traffic, [&](const Traffic& traffic) {
        EXPECT_EQ(traffic.bus, polled.id);
        std::ranges::copy_if(traffic.records, std::back_inserter(events),
                             [](const Record& record) { return record.kind == RecordKind::PortEvent; });
    });
    master(polled).open(Reconnect::Never);
    master(polled).startPolling();
    ASSERT_EQ(pty->read(8).size(), 8U);
    pty.reset();
    ASSERT_TRUE(runUntil([&] { return !master(polled).isActive(); }));
    EXPECT_THAT(codesOf(events.at(0).notes), testing::ElementsAre("port-lost"));
    EXPECT_EQ(live(polled).quality, Quality::Failed);
}

TEST_F(RuntimeTest, AMonitorOverhearsItsOwnVirtualBusAlone) {
    for (const char* wire : {"a", "b"}) {
        add(Role::Master, wire);
        add(Role::Slave, wire, wire[0] == 'a' ? "11" : "22");
    }
    const Bus monitor = add(Role::Monitor, "b");
    runAll();
    const DeviceId heard = runtime.values().overheardDevice(monitor.id, SlaveId{1});
    std::set<Word> seen;
    QObject::connect(&runtime.values(), &LiveValues::sampled, [&](DeviceId device) {
        if (device == heard)
            seen.insert(runtime.values().value(heard, {}).words.at(0));
    });
    ASSERT_TRUE(runUntil([&] { return runtime.bus(monitor.id)->counters().replies > 10; }));
    EXPECT_THAT(seen, testing::ElementsAre(22));
}

TEST(RunPlan, AnEmptySlaveAndAMonitorOnTheMastersPortAreLeftOut) {
    Workspace workspace = oneBusOfEachRole();
    for (Bus& bus : workspace.buses)
        bus.connection.endpoint = SerialPort{"/no/such/port"};
    workspace.buses[0].devices = {{.points = share({{}})}};
    workspace.buses[1].devices = {{.name = "Device"}};
    EXPECT_EQ(planRun(workspace)->buses, std::vector{workspace.buses[0].id});
    EXPECT_EQ(planRun(workspace)->skipped.size(), 2U);
    workspace.buses[1].devices[0].emulation.zerosForUnmapped = true;
    EXPECT_THAT(refusal(planRun(workspace)), HasSubstr("both use /no/such/port"));
    EXPECT_THAT(refusal(planRun(oneBusOfEachRole())), HasSubstr("no bus to run"));
}

} // namespace rtulab::test
