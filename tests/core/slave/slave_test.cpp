#include "core/slave/slave.h"
#include "tests/support/property.h"
#include "tests/support/virtual_line.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::ElementsAre;
using testing::IsEmpty;

class SlaveOnALine : public testing::Test {
protected:
    SlaveOnALine() {
        slave.define({.slave = SlaveId{17}, .emulation = {.ranges = {*parseRangeSetting("holding:0=10,11,12,13")}}},
                     line.now());
        line.attach(slave, {.line = {9600}});
    }

    std::vector<Bytes> answersTo(const Script& script) {
        line.sent.clear();
        line.play(script);
        line.runFor(2s);
        std::vector<Bytes> answers;
        answers.reserve(line.sent.size());
        for (const auto& sent : line.sent)
            answers.push_back(sent.bytes);
        return answers;
    }

    const Bytes read = frame("11 03 0001 0001");
    const Bytes reply = readReply(17, {11});
    const Bytes write = frame("11 06 0000 0063");
    Slave slave;
    VirtualLine line;
};

TEST_F(SlaveOnALine, AnswersAfterExactlyT35) {
    const Instant asked = line.now();
    EXPECT_THAT(answersTo({read}), ElementsAre(reply));
    EXPECT_EQ(line.sent.at(0).time - asked, LineSettings{9600}.t35());
}

TEST_F(SlaveOnALine, IsSilentOnABadCrcAnotherAddressOrAReply) {
    EXPECT_THAT(answersTo({slice(read, 0, 7) + hex("55")}), IsEmpty());
    EXPECT_THAT(answersTo({frame("12 03 0001 0001")}), IsEmpty());
    EXPECT_THAT(answersTo({reply}), IsEmpty());
    EXPECT_THAT(answersTo({frame("11 83 02")}), IsEmpty());
}

TEST_F(SlaveOnALine, AppliesABroadcastInSilence) {
    EXPECT_THAT(answersTo({frame("00 06 0001 0007"), 200ms, frame("00 03 0001 0001"), 200ms, frame("00 06 0FFF 0007")}),
                IsEmpty());
    EXPECT_THAT(answersTo({read}), ElementsAre(readReply(17, {7})));
}

TEST_F(SlaveOnALine, FindsItsRequestBehindAnythingAtEverySplitPoint) {
    Random random(3);
    for (const Bytes& before : {Bytes(), hex("00"), hex("FF 55"), slice(read, 0, 5), randomBytes(random, 280),
                                frame("05 03 0000 0002"), frame("05 03 0000 0002") + readReply(5, {1, 2}),
                                frame("05 06 0000 0002") + frame("05 06 0000 0002"), frame("05 42 01 02")}) {
        const Bytes stream = before + read + hex("00");
        for (std::size_t cut = 0; cut < stream.size(); ++cut)
            ASSERT_THAT(answersTo({slice(stream, 0, cut), 40ms, slice(stream, cut)}), ElementsAre(reply))
                << toHex(before) << " cut at " << cut;
    }
}

TEST_F(SlaveOnALine, AnswersAfterACutOffLongRequestAndAPause) {
    EXPECT_THAT(answersTo({hex("11 10 0000 0040 80 00 01"), 30ms, read}), ElementsAre(reply));
}

TEST_F(SlaveOnALine, NeverObeysAFrameThatIsAnotherFramesData) {
    const Bytes carrier = withCrc(hex("05 10 0000 0005 0A") + write + hex("01 02"));
    EXPECT_THAT(answersTo(inPieces(carrier, 7, 16ms)), IsEmpty());
    EXPECT_THAT(answersTo({slice(carrier, 0, 17) + hex("12 34")}), IsEmpty());
    EXPECT_THAT(answersTo({slice(carrier, 0, 16)}), IsEmpty());
    EXPECT_THAT(answersTo({withCrc(hex("05 03 08") + write)}), IsEmpty());
    EXPECT_THAT(answersTo({withCrc(hex("05 42") + write + hex("01"))}), IsEmpty());
}

TEST_F(SlaveOnALine, RefusesUnknownFunctionsAndWrongLengths) {
    EXPECT_THAT(answersTo({frame("11 42 01 02 03")}), ElementsAre(frame("11 C2 01")));
    EXPECT_THAT(answersTo({frame("11 10 0000 0002 02 0001")}), ElementsAre(frame("11 90 03")));
    EXPECT_THAT(answersTo({frame("11 03 0000 0001 55")}), ElementsAre(frame("11 83 03")));
}

TEST_F(SlaveOnALine, AnswersTheSameWriteEachTime) {
    EXPECT_THAT(answersTo({read, 20ms, write, 15ms, write, 15ms, write}), ElementsAre(reply, write, write, write));
}

TEST_F(SlaveOnALine, NeverAnswersItsOwnEchoEvenInItsFirstExchange) {
    line.echoes = true;
    EXPECT_THAT(answersTo({write}), ElementsAre(write));
    EXPECT_THAT(answersTo({read, 50ms, write, 50ms, write}), ElementsAre(reply, write, write));
}

TEST_F(SlaveOnALine, StopsAnsweringItselfIfAnEchoAppearsUnannounced) {
    answersTo({read, 50ms, read});
    line.echoes = true;
    line.play({write, 1min});
    EXPECT_THAT(answersTo({}), IsEmpty());
}

TEST_F(SlaveOnALine, WhereAnEchoIsUnlikelyItDropsNoWriteAndYetStopsAnsweringItself) {
    slave.handleOpened({.line = {9600}, .echoUnlikely = true}, line.now());
    EXPECT_THAT(answersTo({write, 15ms, write, 15ms, write}), ElementsAre(write, write, write));
    line.echoes = true;
    line.play({write, 1min});
    EXPECT_THAT(answersTo({}), IsEmpty());
}

TEST_F(SlaveOnALine, DropsAReplyOnceTheMasterHasMovedOn) {
    EXPECT_THAT(answersTo({read + frame("05 03 0000 0001")}), IsEmpty());
}

TEST_F(SlaveOnALine, SteadyGarbageSuggestsTheLineSettings) {
    const Bytes garbage = hex("E0 7C FC 80 9E");
    answersTo({garbage, 1s, garbage, 1s, garbage});
    EXPECT_THAT(codesOf(line.records(slave).back().notes), testing::Contains("line-settings"));
}

} // namespace rtulab::test
