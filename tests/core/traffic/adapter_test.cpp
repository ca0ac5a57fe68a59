// Each role behind each kind of adapter, on a wire with true byte times.
#include "core/commission/scan.h"
#include "core/monitor/monitor.h"
#include "core/protocol/functions/read.h"
#include "core/protocol/functions/write.h"
#include "core/slave/slave.h"
#include "tests/support/master_rig.h"

#include <gmock/gmock.h>

#include <numeric>

namespace rtulab::test {

using testing::ElementsAre;
using testing::IsEmpty;

namespace {

constexpr std::string_view kWrite = "01 06 0000 0005";

Words counting(std::size_t count) {
    Words values(count);
    std::iota(values.begin(), values.end(), Word{0x0103});
    return values;
}

std::string nameOf(const testing::TestParamInfo<std::tuple<Adapter, int>>& test) {
    constexpr Names<Adapter, 3> kNames{{"Uart", "ByTime", "ByCount"}};
    return fmt::format("{}{}", kNames[std::get<0>(test.param)], std::get<1>(test.param));
}

} // namespace

class BehindAnAdapter : public testing::TestWithParam<std::tuple<Adapter, int>> {
protected:
    Script paced(const Bytes& bytes, Duration delay) const {
        Script script = inPieces(bytes, 1, rules.line.transmissionTime(1));
        script.insert(script.begin(), delay + rules.line.transmissionTime(1));
        return script;
    }

    const Adapter adapter = std::get<0>(GetParam());
    /// The timeout is shorter than a CH340 takes to fill a packet at the low rates.
    const LineRules rules{.line = {std::get<1>(GetParam())}, .timeout = 120ms};
    MasterRig rig{rules, adapter};
};

TEST_P(BehindAnAdapter, FramesOfEverySizePassAsMasterSlaveAndMonitor) {
    for (const bool echoes : {false, true}) {
        MasterRig own(rules, adapter);
        Slave device;
        Monitor monitor;
        device.define({.emulation = {.ranges = {{*Block::make(Table::Holding, {}, 123), Words(123)}}}}, {});
        own.line.attach(device, rules, adapter);
        own.line.attach(monitor, rules, adapter);
        own.line.echoes = echoes;
        std::size_t frames = 0;
        for (const std::size_t count : {2U, 11U, 12U, 13U, 14U, 27U, 28U, 29U, 30U, 40U, 123U}) {
            const Block block = *Block::make(Table::Holding, {}, static_cast<int>(count));
            ASSERT_TRUE(own.ask({{SlaveId{1}, *writePdu({block, counting(count)})}}).ok()) << count;
            ASSERT_EQ(valuesOf(own.ask({{SlaveId{1}, *readPdu(block)}})), counting(count));
            frames += 4;
        }
        own.line.runFor(2s);
        EXPECT_EQ(own.line.records(monitor).size(), frames);
        EXPECT_EQ(std::ranges::count_if(own.line.records(monitor), &Record::isError), 0);
    }
}

TEST_P(BehindAnAdapter, ALongVendorFrameStaysWhole) {
    const Bytes reply = withCrc(hex("01 41") + Bytes(100, 0x55));
    EXPECT_EQ(rig.ask("01 41 00", paced(reply, 10ms)).frame, reply);
}

TEST_P(BehindAnAdapter, LateReplyAdviceIsEnoughAndLeavesOutTheWireTime) {
    const Script late = paced(readReply(1, counting(125)), rules.timeout + 200ms);
    ASSERT_EQ(rig.ask("01 03 0000 007D", late).status, Status::Timeout);
    rig.line.runFor(5s);
    const Note note = rig.line.records(rig.master).back().notes.at(0);
    ASSERT_EQ(note.kind, NoteKind::LateReply);
    EXPECT_THAT(note.first, testing::AllOf(testing::Ge(200), testing::Le(235)));
    LineRules raised = rules;
    raised.timeout += note.first * 1ms;
    EXPECT_TRUE(MasterRig(raised, adapter).ask("01 03 0000 007D", late).ok());
}

TEST_P(BehindAnAdapter, AWriteThatOnlyTheEchoConfirmsIsATimeout) {
    rig.line.echoes = true;
    const Outcome outcome = rig.ask(kWrite);
    EXPECT_EQ(outcome.status, Status::Timeout);
    EXPECT_THAT(codesOf(outcome.notes), ElementsAre("no-reply", "echo"));
    EXPECT_THAT(outcome.frame, IsEmpty());
}

TEST_P(BehindAnAdapter, AFirstWriteIsConfirmedWithOrWithoutEchoAndSentOnce) {
    for (const bool echoes : {false, true}) {
        MasterRig own(rules, adapter);
        Slave device;
        device.define({.emulation = {.zerosForUnmapped = true}}, {});
        own.line.attach(device, {.line = rules.line, .echo = echoes ? EchoMode::On : EchoMode::Off});
        own.line.echoes = echoes;
        EXPECT_TRUE(own.ask(kWrite).ok()) << echoes;
        own.line.runFor(2s);
        EXPECT_EQ(std::ranges::count(own.line.sent, frame(kWrite), &VirtualLine::Sent::bytes), 2);
    }
}

TEST_P(BehindAnAdapter, TheSlaveAnswersARepeatedWriteAndNeverItsOwnEcho) {
    for (const bool echoes : {false, true})
        for (const Duration pause : {0ms, 5ms, 20ms, 500ms}) {
            MasterRig own({.line = rules.line, .echo = echoes ? EchoMode::On : EchoMode::Off});
            Slave device;
            device.define({.emulation = {.zerosForUnmapped = true}}, {});
            own.line.attach(device, rules, adapter);
            own.line.echoes = echoes;
            int confirmed = 0;
            for (int round = 0; round < 20; ++round) {
                confirmed += own.ask(kWrite).ok() ? 1 : 0;
                own.line.runFor(pause);
            }
            own.line.runFor(2s);
            // With no echo, one early copy has to be dropped to be sure.
            EXPECT_GE(confirmed, echoes ? 20 : 19) << echoes << " " << pause.count();
            EXPECT_EQ(std::ranges::count(own.line.records(device), Direction::Sent, &Record::direction), confirmed)
                << echoes << " " << pause.count();
        }
}

TEST_P(BehindAnAdapter, ScanFindsADeviceHoweverItsDelayFallsAmongTheProbes) {
    for (Duration delay = 0ms; delay < 1s; delay += 13ms) {
        MasterRig own(rules, adapter);
        own.line.halfDuplex = true;
        own.line.onSent = [&](const Bytes& request, Instant end) {
            if (request[0] == 23)
                own.line.schedule(paced(readReply(23, {0x1234}), rules.line.t35() + delay), end);
        };
        std::vector<int> found;
        bool finished = false;
        own.master.start(newId<JobId>(), scanBus(own.master, {*parseSlaveList("20-28"), {rules.line}},
                                                 [&](const ScanProgress& progress) {
                                                     for (const ScanFind& find : progress.finds)
                                                         found.push_back(find.certain ? number(find.slave) : -1);
                                                     finished = progress.finished;
                                                 }));
        ASSERT_TRUE(own.line.runUntil([&] { return finished; }, 30s));
        ASSERT_THAT(found, ElementsAre(23)) << toMilliseconds(delay);
    }
}

TEST_P(BehindAnAdapter, StrictFramingNamesTheAdapterWhereItFails) {
    LineRules strict = rules;
    strict.framing = Framing::Strict;
    const Outcome outcome = MasterRig(strict, adapter).ask("01 03 0000 007D", paced(readReply(1, counting(125)), 10ms));
    // At 1200 baud, 16 ms is less than t3.5.
    if (adapter == Adapter::None || outcome.ok()) {
        EXPECT_EQ(valuesOf(outcome), counting(125));
        return;
    }
    EXPECT_THAT(codesOf(outcome.notes), ElementsAre("t1.5"));
    EXPECT_THAT(outcome.advice().at(0), testing::HasSubstr("as a USB adapter hands them over"));
}

INSTANTIATE_TEST_SUITE_P(Rates, BehindAnAdapter,
                         testing::Combine(testing::Values(Adapter::None, Adapter::ByTime, Adapter::ByCount),
                                          testing::Values(1200, 2400, 9600, 19200, 115200)),
                         nameOf);

} // namespace rtulab::test
