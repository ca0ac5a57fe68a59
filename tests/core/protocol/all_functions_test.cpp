#include "core/master/identify.h"
#include "core/protocol/pdu.h"
#include "core/slave/slave.h"
#include "tests/support/master_rig.h"

#include <gmock/gmock.h>

namespace rtulab::test {

TEST(SpecificationExamples, AreFramedDecodedAndEncodedExactly) {
    const std::vector<std::pair<std::string, std::string>> pairs{
        {"01 0013 0013", "01 03 CD6B05"},
        {"02 00C4 0016", "02 03 ACDB35"},
        {"03 006B 0003", "03 06 022B 0000 0064"},
        {"04 0008 0001", "04 02 000A"},
        {"05 00AC FF00", "05 00AC FF00"},
        {"06 0001 0003", "06 0001 0003"},
        {"07", "07 6D"},
        {"08 0000 A537", "08 0000 A537"},
        {"0B", "0B FFFF 0108"},
        {"0C", "0C 08 0000 0108 0121 20 00"},
        {"0F 0013 000A 02 CD01", "0F 0013 000A"},
        {"10 0001 0002 04 000A 0102", "10 0001 0002"},
        {"11", "11 02 2A FF"},
        {"14 0E 06 0004 0001 0002 06 0003 0009 0002", "14 0C 05 06 0DFE 0020 05 06 33CD 0040"},
        {"15 0D 06 0004 0007 0003 06AF 04BE 100D", "15 0D 06 0004 0007 0003 06AF 04BE 100D"},
        {"16 0004 00F2 0025", "16 0004 00F2 0025"},
        {"17 0003 0006 000E 0003 06 00FF 00FF 00FF", "17 0C 00FE 0ACD 0001 0003 000D 00FF"},
        {"18 04DE", "18 0006 0002 01B8 1284"},
        {"2B 0E 01 00", "2B 0E 01 01 FF 02 02 00 03 41 3B 42 01 02 5C 00"},
        {"2B 0E 01 02", "2B 0E 01 01 00 00 01 02 05 56 32 2E 31 31"},
        {"01 04A1 0001", "81 02"},
    };
    for (const auto& [request, reply] : pairs) {
        for (const auto& [pdu, side] : {std::pair(hex(request), Side::Request), {hex(reply), Side::Reply}}) {
            const Layout layout = layoutOf(pdu[0], side);
            const auto items = side == Side::Request ? blockWritten(pdu) : blockRead(hex(request));
            EXPECT_TRUE(isWellFormed(pdu, side)) << toHex(pdu);
            EXPECT_EQ(encodeForm(pdu[0], layout, decodeForm(layout, pdu, items)), pdu) << toHex(pdu);
        }
        const Outcome outcome = MasterRig().ask("09" + request, inPieces(frame("09" + reply), 1, 16ms));
        EXPECT_EQ(outcome.reply, (Message{SlaveId{9}, hex(reply)})) << request;
    }
}

class EveryFunction : public testing::Test {
protected:
    EveryFunction() {
        slave.define(definition, rig.line.now());
        rig.line.attach(slave, {.line = {9600}});
    }
    std::string ask(const std::string& pdu) {
        const Outcome outcome = rig.ask("01" + pdu);
        return outcome.reply ? toHex(outcome.reply->pdu) : "silence";
    }

    Device definition{
        .emulation = {.ranges = {*parseRangeSetting("holding:0=2,7,8,0x12"), *parseRangeSetting("coil:0=1,0,1")}}};
    /// An echo test would show in the counters.
    MasterRig rig{{.line = {9600}, .echo = EchoMode::Off, .timeout = 300ms}};
    Slave slave;
};

TEST_F(EveryFunction, TheExampleOfEachFormIsAnswered) {
    for (const FunctionSpec* spec : allFunctions()) {
        const Bytes pdu = encodeForm(static_cast<Byte>(spec->code), spec->request, {}).value();
        EXPECT_TRUE(rig.ask("01" + toHex(pdu)).answered()) << spec->name;
        EXPECT_TRUE(isWellFormed(encodeForm(pdu[0], spec->reply, {}).value(), Side::Reply)) << spec->name;
    }
}

TEST_F(EveryFunction, RegistersFilesAndQueues) {
    EXPECT_EQ(ask("07"), "07 05");
    EXPECT_EQ(ask("18 0000"), "18 00 06 00 02 00 07 00 08");
    EXPECT_EQ(ask("16 0003 00F2 0025"), "16 00 03 00 F2 00 25");
    EXPECT_EQ(ask("17 0002 0002 0002 0001 02 0063"), "17 04 00 63 00 17");
    EXPECT_EQ(ask("17 0009 0001 0002 0001 02 0001"), "97 02");
    EXPECT_EQ(ask("18 0002"), "98 03");
    ask("15 0B 06 0004 0007 0002 0102 0304");
    EXPECT_EQ(ask("14 07 06 0004 0008 0002"), "14 06 05 06 03 04 00 00");
    EXPECT_EQ(ask("14 07 06 0004 270F 0002"), "94 02");
    EXPECT_EQ(ask("14 07 06 0004 0000 007D"), "94 03");
}

TEST_F(EveryFunction, CountersCountWhatReallyHappened) {
    ask("08 000A 0000");
    ask("03 0000 0001");
    ask("03 0100 0001");
    rig.ask("05 03 0000 0001");
    rig.ask("00 06 0001 0001");
    rig.ask(*rawRequest(hex("01 03 0000 0001 0000"), true));
    EXPECT_EQ(ask("08 000B 0000"), "08 00 0B 00 05");
    EXPECT_EQ(ask("08 000C 0000"), "08 00 0C 00 01");
    EXPECT_EQ(ask("08 000D 0000"), "08 00 0D 00 01");
    EXPECT_EQ(ask("08 000E 0000"), "08 00 0E 00 07");
    EXPECT_EQ(ask("08 000F 0000"), "08 00 0F 00 01");
    EXPECT_EQ(ask("0B"), "0B 00 00 00 07");
    EXPECT_EQ(ask("08 0005 0000"), "88 01");
    EXPECT_EQ(ask("08 000B 0001"), "88 03");
    EXPECT_EQ(ask("08 0000 0102 0304"), "08 00 00 01 02 03 04");
}

TEST_F(EveryFunction, ListenOnlyLastsUntilARestart) {
    EXPECT_TRUE(rig.ask("01 08 0004 0000").ok());
    EXPECT_EQ(ask("06 0000 0009"), "silence");
    EXPECT_EQ(ask("08 0001 FF00"), "silence");
    EXPECT_EQ(ask("0C"), "0C 08 00 00 00 00 00 01 80 00");
    EXPECT_EQ(ask("03 0000 0001"), "03 02 00 02");
}

TEST_F(EveryFunction, IdentificationIsContinuedAcrossReplies) {
    definition.emulation.identity = {std::string(200, 'a'), std::string(200, 'b'), "1.0", "", "Name"};
    slave.define(definition, {});
    const auto found = rig.run<Identification>([&](auto report) { return identify(rig.master, SlaveId{1}, report); });
    EXPECT_EQ(
        found.objects,
        (std::map<Byte, std::string>{
            {0, definition.emulation.identity[0]}, {1, definition.emulation.identity[1]}, {2, "1.0"}, {4, "Name"}}));
    EXPECT_EQ(ask("2B 0E 04 03"), "AB 02");
    EXPECT_EQ(ask("2B 0E 05 00"), "AB 03");
    EXPECT_EQ(ask("2B 0D 01 00"), "AB 01");
}

TEST(FunctionCodes, AreShownAndReadInDecimalAndHex) {
    EXPECT_EQ(functionTitle(FunctionCode::WriteRegisters), "16 (0x10) Write multiple registers");
    for (const char* text : {"16", "0x10", "0X10", "10h", " 16 (0x10) "})
        EXPECT_EQ(parseFunctionCode(text), FunctionCode::WriteRegisters) << text;
    EXPECT_EQ(parseFunctionCode("03"), FunctionCode::ReadHoldingRegisters);
    EXPECT_EQ(parseFunctionCode("2B"), FunctionCode::ReadDeviceId);
    for (const char* text : {"", "0", "128", "16 (0x16)", "write", "1 2 3", "h", "-3"})
        EXPECT_THAT(refusal(parseFunctionCode(text)), testing::HasSubstr("not a function code")) << text;
}

} // namespace rtulab::test
