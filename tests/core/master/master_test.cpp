#include "tests/support/master_rig.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::Contains;
using testing::HasSubstr;

namespace {
constexpr std::string_view kRead = "11 03 0000 0001";
constexpr std::string_view kWrite = "11 06 0001 0003";
} // namespace

TEST(Master, LeavesExactlyT35BeforeEachRequest) {
    MasterRig rig;
    const Instant opened = rig.line.now();
    rig.ask(kRead, {readReply(17, {1})});
    const Instant replied = rig.line.now();
    rig.ask(kRead, {readReply(17, {1})});
    EXPECT_EQ(rig.line.sent.at(0).time - opened, LineSettings{9600}.t35());
    EXPECT_EQ(rig.line.sent.at(1).time - replied, LineSettings{9600}.t35());
}

TEST(Master, TheTimeoutRunsFromTheLastBitAndListsTheUsualCauses) {
    MasterRig rig;
    const Outcome outcome = rig.ask(kRead);
    EXPECT_EQ(outcome.status, Status::Timeout);
    EXPECT_EQ(outcome.time - rig.line.sent.at(0).time, LineSettings{9600}.transmissionTime(8) + 300ms);
    EXPECT_THAT(outcome.advice().at(0), HasSubstr("baud rate"));
    EXPECT_EQ(rig.line.records(rig.master).back().kind, RecordKind::Timeout);
}

TEST(Master, ALongSlowReplyArrivesWholeUnderTheDefaultTimeout) {
    for (const Framing framing : {Framing::Tolerant, Framing::Strict}) {
        const LineRules rules{.line = {1200}, .framing = framing};
        const Words values(125, 0x1234);
        Script script = inPieces(readReply(17, values), 1, rules.line.transmissionTime(1));
        script.insert(script.begin(), 900ms);
        EXPECT_EQ(valuesOf(MasterRig(rules).ask("11 03 0000 007D", script)), values);
    }
}

TEST(Master, RetriesReadsButNeverAWriteOrAnException) {
    MasterRig rig({.retries = 2});
    rig.answers = {{}, {hex("11 03 02 00 00 00 00")}};
    EXPECT_EQ(valuesOf(rig.ask(kRead, {readReply(17, {5})})), Words{5});
    EXPECT_EQ(rig.line.sent.size(), 3U);
    EXPECT_EQ(rig.ask(kRead, {frame("11 83 06")}).exception(), ExceptionCode::Busy);
    EXPECT_EQ(rig.ask(kWrite).status, Status::Timeout);
    EXPECT_EQ(rig.line.sent.size(), 5U);
}

TEST(Master, ALateReplyIsWaitedOutAndReportedWithTheNextPoll) {
    MasterRig rig;
    const Outcome first = rig.ask(kRead, {500ms, readReply(17, {1})});
    const Outcome second = rig.ask(kRead, {readReply(17, {2})});
    EXPECT_EQ(first.status, Status::Timeout);
    EXPECT_EQ(valuesOf(second), Words{2});
    EXPECT_EQ(second.notes, (Notes{{NoteKind::LateReply, 205, 17}}));
    EXPECT_EQ(rig.line.sent.at(1).time - first.time, 300ms);
}

TEST(Master, TheGuardIsAdjustableAndSparesOtherSlaves) {
    MasterRig rig({.timeout = 100ms, .guard = 5s});
    const Instant timedOut = rig.ask(kRead, {110ms, readReply(17, {1})}).time;
    const Outcome other = rig.ask("12 03 0000 0001", {50ms, readReply(18, {2})});
    EXPECT_EQ(rig.line.sent.at(1).time, timedOut);
    EXPECT_EQ(valuesOf(other), Words{2});
    EXPECT_THAT(codesOf(other.notes), testing::ElementsAre("late-reply"));
    rig.ask(kRead);
    EXPECT_EQ(rig.line.sent.at(2).time - timedOut, 5s);
}

TEST(Master, WaitsForTheReplyToASecondMastersRequest) {
    MasterRig rig;
    rig.line.play({frame("11 03 0100 0001")});
    rig.line.schedule({readReply(17, {666})}, rig.line.now() + 15ms);
    EXPECT_EQ(valuesOf(rig.ask(kRead, {20ms, readReply(17, {2})})), Words{2});
}

TEST(Master, ABroadcastWriteExpectsNoReplyAndLeavesATurnaround) {
    MasterRig rig;
    const Outcome outcome = rig.ask("00 06 0001 0003");
    EXPECT_TRUE(outcome.ok());
    EXPECT_TRUE(outcome.notes.empty());
    EXPECT_GE(outcome.time - rig.line.sent.at(0).time, 100ms);
}

TEST(Master, ReservedAddressesWorkWithANote) {
    EXPECT_THAT(codesOf(MasterRig().ask("FA 03 0000 0001", {readReply(250, {1})}).notes), Contains("reserved-address"));
    EXPECT_EQ(valuesOf(MasterRig().ask("00 03 0000 0001", {readReply(7, {1})})), Words{1});
}

TEST(Master, PollsKeepTheirBeatAndCommandsGoFirst) {
    MasterRig rig;
    rig.answers.assign(3, {readReply(17, {1})});
    const Request read = *rawRequest(hex(kRead), false);
    rig.line.runFor(1s);
    rig.master.handleTime(rig.line.now());
    rig.master.start(newJobId(), pollRequest(rig.master, read, {500ms, 3}, [](const Outcome&) {}));
    rig.line.runFor(10s);
    ASSERT_EQ(rig.line.sent.size(), 3U);
    EXPECT_EQ(rig.line.sent[2].time - rig.line.sent[0].time, 1s);

    rig.master.start(newJobId(), pollRequest(rig.master, read, {0ms, 1}, [](const Outcome&) {}));
    rig.ask(kWrite, {frame(kWrite)});
    EXPECT_EQ(rig.line.sent.at(3).bytes, frame(kWrite));
}

TEST(Master, ACancelledRequestsReplyGoesToNobody) {
    MasterRig rig;
    const JobId id = newJobId();
    rig.answers = {{100ms, readReply(17, {1})}};
    rig.master.start(id, askOnce(rig.master, *rawRequest(hex(kRead), false), [](const Outcome&) { FAIL(); }));
    rig.line.runFor(50ms);
    rig.master.cancel(id);
    EXPECT_EQ(valuesOf(rig.ask(kRead, {readReply(17, {2})})), Words{2});
}

TEST(Master, PollingResumesWhenThePortReturnsButAWriteDoesNot) {
    MasterRig rig;
    std::vector<Status> polls;
    rig.master.start(newJobId(), pollRequest(rig.master, *rawRequest(hex(kRead), false), {1s},
                                             [&](const Outcome& outcome) { polls.push_back(outcome.status); }));
    rig.master.handleClosed(rig.line.now());
    EXPECT_EQ(rig.ask(kWrite, {readReply(17, {1})}).status, Status::PortLost);
    rig.line.runFor(1min);
    rig.master.handleOpened({}, rig.line.now());
    rig.line.runFor(100ms);
    EXPECT_EQ(polls, (std::vector{Status::PortLost, Status::Ok}));
    EXPECT_EQ(rig.line.sent.size(), 1U);
}

TEST(Master, ReadOnlyBlocksWritesVendorFunctionsAndSmuggledFrames) {
    MasterRig rig({.readOnly = true});
    EXPECT_EQ(rig.ask(kWrite).status, Status::ReadOnly);
    EXPECT_EQ(rig.ask("11 41 01").status, Status::ReadOnly);
    EXPECT_EQ(rig.ask(*rawRequest(frame(kRead) + frame(kWrite), true)).status, Status::ReadOnly);
    EXPECT_TRUE(rig.line.sent.empty());
}

TEST(MasterEcho, LearnsFromAReadThatAWritesCopyIsNoReply) {
    MasterRig rig;
    rig.line.echoes = true;
    rig.ask(kRead, {readReply(17, {1})});
    EXPECT_EQ(rig.ask(kWrite).status, Status::Timeout);
    EXPECT_EQ(rig.ask(kWrite, {frame(kWrite)}).status, Status::Ok);
}

TEST(MasterEcho, LearnsFromAReadThatAWritesCopyIsItsReply) {
    MasterRig rig;
    rig.ask(kRead, {readReply(17, {1})});
    const Outcome outcome = rig.ask(kWrite, {frame(kWrite)});
    EXPECT_TRUE(outcome.ok());
    EXPECT_TRUE(outcome.notes.empty());
}

TEST(MasterEcho, WhileUnsureItWaitsForASecondFrameAndSaysSo) {
    EXPECT_EQ(MasterRig().ask(kWrite, {frame(kWrite), 100ms, frame("11 86 02")}).status, Status::Exception);
    EXPECT_THAT(codesOf(MasterRig().ask(kWrite, {frame(kWrite) + frame(kWrite)}).notes), testing::ElementsAre("echo"));
    const Outcome lone = MasterRig().ask(kWrite, {frame(kWrite)});
    EXPECT_TRUE(lone.ok());
    EXPECT_THAT(codesOf(lone.notes), testing::ElementsAre("maybe-echo"));
}

TEST(MasterEcho, SetToOnAnEchoedWriteWithNoDeviceIsATimeout) {
    EXPECT_EQ(MasterRig({.echo = EchoMode::On}).ask(kWrite, {frame(kWrite)}).status, Status::Timeout);
    EXPECT_EQ(MasterRig({.echo = EchoMode::Off}).ask(kWrite, {frame(kWrite)}).status, Status::Ok);
}

} // namespace rtulab::test
