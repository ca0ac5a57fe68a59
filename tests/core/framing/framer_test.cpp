#include "core/framing/rtu.h"
#include "core/framing/uart.h"
#include "core/traffic/transceiver.h"
#include "tests/support/property.h"
#include "tests/support/virtual_line.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::ElementsAre;

namespace {

Records overhear(const Script& script, const LineRules& rules = {}) {
    Instant now{1h};
    Transceiver line(rules, now);
    Records records;
    const auto drain = [&] {
        while (auto record = line.poll())
            records.push_back(*record);
    };
    for (const auto& step : script) {
        if (const auto* bytes = std::get_if<Bytes>(&step))
            line.handleBytes(*bytes, now);
        else
            line.handleTime(now += std::get<Duration>(step));
        drain();
    }
    line.handleTime(now + 1s);
    drain();
    return records;
}

std::vector<Bytes> intactFrames(const Records& records) {
    std::vector<Bytes> frames;
    for (const Record& record : records)
        if (record.isIntact())
            frames.push_back(record.bytes);
    return frames;
}

/// Requests of several functions, most of them answered.
std::vector<Bytes> conversation(Random& random) {
    std::vector<Bytes> frames;
    for (std::size_t exchanges = 1 + random.below(8); exchanges > 0; --exchanges) {
        const auto slave = static_cast<Byte>(1 + random.below(247));
        const auto count = static_cast<Byte>(1 + random.below(random.below(2) == 0 ? 3 : 123));
        const Bytes place = randomBytes(random, 2) + Bytes{0, count};
        const Bytes data = Bytes{static_cast<Byte>(2 * count)} + randomBytes(random, 2U * count);
        const std::array<std::pair<Bytes, Bytes>, 4> kinds{
            {{Bytes{slave, 3} + place, Bytes{slave, 3} + data},
             {Bytes{slave, 4} + place, Bytes{slave, 0x84, 2}},
             {Bytes{slave, 6} + place, Bytes{slave, 6} + place},
             {Bytes{slave, 16} + place + data, Bytes{slave, 16} + place}}};
        const auto& [request, reply] = kinds[random.below(kinds.size())];
        frames.push_back(withCrc(request));
        if (random.below(5) != 0)
            frames.push_back(withCrc(reply));
    }
    return frames;
}

Script splitAtRandom(Random& random, const Bytes& stream) {
    Script script;
    for (std::size_t at = 0, size = 0; at < stream.size(); at += size) {
        size = std::min(1 + random.below(random.below(2) == 0 ? 4 : 300), stream.size() - at);
        script.insert(script.end(), {slice(stream, at, size), static_cast<int>(random.below(41)) * 1ms});
    }
    return script;
}

} // namespace

TEST(Framer, TheEchoOfABrokenFrameIsNeverIntact) {
    const Instant now{1h};
    Transceiver line({}, now);
    const Bytes before = rtuFrame({SlaveId{0}, {0x00, 0x80, 0xFD, 0xFF}});
    const Bytes broken{0x00, 0xFA, 0x05, 0x00, 0x00, 0x00, 0x00};
    line.handleBytes(before, now);
    ASSERT_FALSE(line.poll());
    line.handleSent(broken, {SlaveId{0}, copyOf(rtuPdu(broken))}, Side::Request, now);
    line.handleBytes(broken, now + 36ms);
    line.finish();
    Records records;
    while (auto record = line.poll())
        records.push_back(*record);
    EXPECT_THAT(intactFrames(records), ElementsAre(before));
}

TEST(Framer, TheEchoOfAFrameWithAChosenCrcOrderIsNoError) {
    const Instant now{1h};
    Transceiver line({.crcOrder = CrcOrder::Swapped}, now);
    const Message request{SlaveId{1}, {3, 0, 0, 0, 4}};
    const Record sent = line.handleSent(rtuFrame(request, CrcOrder::Swapped), request, Side::Request, now);
    line.handleBytes(sent.bytes, now + 5ms);
    const auto echo = line.poll();
    ASSERT_TRUE(echo);
    EXPECT_EQ(echo->kind, RecordKind::Request);
    EXPECT_FALSE(echo->isError());
}

TEST(LineSettings, SilencesFollowTheRateUpTo19200AndAreFixedAbove) {
    EXPECT_EQ(LineSettings{9600}.t35() / 1us, 4010);
    EXPECT_EQ(LineSettings{9600}.t15() / 1us, 1718);
    EXPECT_EQ(LineSettings{19200}.t35() / 1us, 2005);
    EXPECT_EQ((LineSettings{9600, 8, Parity::None}.t35() / 1us), 4010);
    EXPECT_EQ((LineSettings{9600, 8, Parity::Even, 2}.t35() / 1us), 4375);
    EXPECT_EQ(LineSettings{38400}.t35(), 1750us);
    EXPECT_EQ(LineSettings{38400}.t15(), 750us);
}

TEST(Uart, AnotherRateGivesGarbageAndTheSameGivesTheBytes) {
    const Bytes request = frame("11 03 0000 0004");
    EXPECT_EQ(resample(request, {9600}, {9600}), request);
    EXPECT_THAT(intactFrames(overhear({resample(request, {9600}, {19200})})), testing::IsEmpty());
}

TEST(TolerantFraming, AnySplitOfAStreamGivesTheSameFrames) {
    holds([](std::uint64_t seed) {
        Random random(seed);
        const std::vector<Bytes> frames = conversation(random);
        Bytes stream;
        for (const Bytes& each : frames)
            stream = stream + each + Bytes(random.below(4) == 0 ? 1 : 0, 0xFF);
        RC_ASSERT(intactFrames(overhear({stream})) == frames);
        RC_ASSERT(intactFrames(overhear(splitAtRandom(random, stream))) == frames);
    });
}

TEST(Framing, EveryByteLandsInExactlyOneRecord) {
    holds([](std::uint64_t seed, bool strict) {
        Random random(seed);
        Bytes stream;
        for (const Bytes& each : conversation(random))
            stream = stream + randomBytes(random, random.below(3) * random.below(300)) +
                     slice(each, 0, each.size() - random.below(2) * random.below(each.size()));
        Bytes accounted;
        for (const Record& record : overhear(splitAtRandom(random, stream), {.framing = static_cast<Framing>(strict)}))
            append(accounted, record.bytes);
        RC_ASSERT(accounted == stream);
    });
}

TEST(TolerantFraming, AStrayZeroJoinsNoFrameAndALostZeroSpoilsOne) {
    Word value = 0;
    while (readReply(1, {value, 0}).back() != 0)
        ++value;
    const Bytes request = frame("01 03 0000 0002");
    const Bytes reply = readReply(1, {value, 0});
    EXPECT_THAT(intactFrames(overhear({request + Bytes{0} + reply + Bytes{0}})), ElementsAre(request, reply));
    const Bytes write = frame("01 10 0000 0002 04 0001 0002");
    for (Word data = 0;; ++data) {
        const Bytes longer = withCrc(slice(write, 0, 9) + packWords(Words{data}));
        if (longer.back() != 0)
            continue;
        EXPECT_THAT(codesOf(overhear({slice(longer, 0, 12)}).at(0).notes), ElementsAre("truncated"));
        break;
    }
}

TEST(TolerantFraming, VendorFunctionsEndAtSilenceOrWhereTheNextFrameBegins) {
    const Bytes request = frame("07 41 01 02 03");
    const Bytes reply = frame("07 41 09");
    const Bytes read = frame("07 03 0000 0001");
    const Records records = overhear({request + reply + read});
    EXPECT_THAT(intactFrames(records), ElementsAre(request, reply, read));
    EXPECT_EQ(records.at(1).kind, RecordKind::Reply);
    EXPECT_THAT(intactFrames(overhear(inPieces(request, 2, 40ms))), ElementsAre(request));
}

TEST(TolerantFraming, FramesAfterACutOffLongOneAreRecovered) {
    const Bytes exchange = frame("02 03 0000 0001") + readReply(2, {5});
    const Bytes cut = hex("01 10 0000 000A 14 00");
    EXPECT_EQ(intactFrames(overhear({cut + exchange + exchange + exchange})).size(), 6U);
}

TEST(StrictFraming, ReportsBrokenSilences) {
    const LineRules strict{.line = {9600}, .framing = Framing::Strict};
    const Duration character = strict.line.transmissionTime(1);
    const Bytes request = frame("11 03 0000 0001");
    const auto withSilence = [&](const Bytes& first, Duration silence, const Bytes& second) {
        Script script = inPieces(first, 1, character);
        script.emplace_back(silence + character);
        for (const auto& step : inPieces(second, 1, character))
            script.push_back(step);
        return overhear(script, strict);
    };
    EXPECT_THAT(intactFrames(withSilence(slice(request, 0, 3), 1700us, slice(request, 3))), ElementsAre(request));
    EXPECT_THAT(codesOf(withSilence(slice(request, 0, 3), 1800us, slice(request, 3)).at(0).notes), ElementsAre("t1.5"));
    EXPECT_THAT(codesOf(withSilence(request, 3ms, request).at(0).notes), ElementsAre("t3.5"));
    EXPECT_THAT(codesOf(withSilence(request, 0ms, request).at(0).notes), ElementsAre("t3.5"));
    EXPECT_THAT(intactFrames(withSilence(request, 4100us, request)), ElementsAre(request, request));
}

} // namespace rtulab::test
