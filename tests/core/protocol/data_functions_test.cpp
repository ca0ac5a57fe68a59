#include "core/protocol/functions/read.h"
#include "core/protocol/functions/write.h"
#include "core/protocol/pdu.h"
#include "core/slave/emulated_device.h"
#include "tests/support/frames.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;

class DataFunctions : public testing::Test {
protected:
    static Device withAddresses(int count) {
        Device definition;
        for (const Table table : kTables)
            addRange(definition.emulation.ranges, *Block::make(table, {}, count));
        return definition;
    }
    std::string ask(std::string_view request) { return toHex(device.answer(hex(request), {})); }

    EmulatedDevice device{withAddresses(2000), 0, {}};
};

TEST_F(DataFunctions, WhatIsWrittenIsReadBack) {
    EXPECT_EQ(ask("0F 0013 000A 02 CD 01"), "0F 00 13 00 0A");
    EXPECT_EQ(ask("05 0014 FF00"), "05 00 14 FF 00");
    EXPECT_EQ(ask("05 0013 0000"), "05 00 13 00 00");
    EXPECT_EQ(ask("01 0013 000A"), "01 02 CE 01");
    EXPECT_EQ(ask("10 0001 0002 04 000A 0102"), "10 00 01 00 02");
    EXPECT_EQ(ask("06 0003 FFFE"), "06 00 03 FF FE");
    EXPECT_EQ(ask("03 0001 0003"), "03 06 00 0A 01 02 FF FE");
    EXPECT_EQ(ask("04 0001 0001"), "04 02 00 00");
    EXPECT_EQ(ask("02 0013 0009"), "02 02 00 00");
}

TEST_F(DataFunctions, QuantityIsCheckedBeforeAddress) {
    for (const auto& [function, most] : {std::pair(1, 2000), {2, 2000}, {3, 125}, {4, 125}}) {
        const auto read = [&, code = function](int address, int count) {
            return ask(fmt::format("{:02X}{:04X}{:04X}", code, address, count)).substr(0, 5);
        };
        EXPECT_EQ(read(0, most), fmt::format("{:02X} FA", function));
        EXPECT_EQ(read(0, 0), fmt::format("8{} 03", function));
        EXPECT_EQ(read(60000, most + 1), fmt::format("8{} 03", function));
        EXPECT_EQ(read(1999, 2), fmt::format("8{} 02", function));
        EXPECT_EQ(read(65535, 2), fmt::format("8{} 02", function));
    }
}

TEST_F(DataFunctions, MalformedWritesGetException03AndChangeNothing) {
    EXPECT_EQ(ask("05 FFFF 1234"), "85 03");
    EXPECT_EQ(ask("10 0000 0002 02 0001"), "90 03");
    EXPECT_EQ(ask("10 0000 0000 00"), "90 03");
    EXPECT_EQ(ask("0F 0000 0009 01 FF"), "8F 03");
    EXPECT_EQ(ask("0F 0000 07B1 F7" + std::string(2 * 247, 'F')), "8F 03");
    EXPECT_EQ(ask("06 0000 0001 00"), "86 03");
    EXPECT_EQ(ask("10 07CF 0002 04 0001 0002"), "90 02");
    EXPECT_EQ(ask("03 07CF 0001"), "03 02 00 00");
    EXPECT_EQ(ask("03 0000 0001"), "03 02 00 00");
    EXPECT_EQ(ask("41 01"), "C1 01");
}

TEST_F(DataFunctions, ATableHoldsAll65536Addresses) {
    device.redefine(withAddresses(65536));
    EXPECT_EQ(ask("06 FFFF 0007"), "06 FF FF 00 07");
    EXPECT_EQ(ask("03 FFFE 0002"), "03 04 00 00 00 07");
}

TEST(Requests, RespectTheSpecificationsLimits) {
    const auto zeros = [](Table table, int count) {
        return BlockValues{*Block::make(table, {}, count), Words(static_cast<std::size_t>(count))};
    };
    EXPECT_THAT(refusal(readPdu(zeros(Table::Input, 126).block)), HasSubstr("1 to 125"));
    EXPECT_THAT(refusal(writePdu(zeros(Table::Holding, 124))), HasSubstr("1 to 123"));
    EXPECT_THAT(refusal(writePdu(zeros(Table::Coil, 1969))), HasSubstr("1 to 1968"));
    EXPECT_THAT(refusal(writePdu(zeros(Table::Input, 1))), HasSubstr("cannot write"));
    EXPECT_THAT(refusal(writePdu(zeros(Table::Coil, 2), WriteStyle::Single)), HasSubstr("writes one"));
    EXPECT_EQ(writePdu(zeros(Table::Holding, 1), WriteStyle::Multiple), hex("10 0000 0001 02 0000"));
    EXPECT_EQ(writePdu({Block(Table::Coil, Address{0xAC}), {1}}), hex("05 00AC FF00"));
}

TEST(Replies, CountOnlyIfFunctionSizeAndContentMatch) {
    const auto fit = [](const char* request, const char* reply) { return fitOfReply(hex(request), hex(reply)); };
    EXPECT_EQ(fit("01 0000 0009", "01 02 FF 01"), ReplyFit::Answers);
    EXPECT_EQ(fit("01 0000 0009", "01 01 FF"), ReplyFit::WrongSize);
    EXPECT_EQ(fit("03 0000 0001", "03 04 00 01"), ReplyFit::WrongSize);
    EXPECT_EQ(fit("03 0000 0001", "84 02"), ReplyFit::WrongFunction);
    EXPECT_EQ(fit("03 0000 0001", "83 02"), ReplyFit::Refuses);
    EXPECT_EQ(fit("06 0001 0003", "06 0001 0002"), ReplyFit::WrongContent);
    EXPECT_EQ(fit("10 0001 0001 02 0000", "10 0002 0001"), ReplyFit::WrongContent);
}

TEST(Exceptions, IllegalAddressHintsAtOffByOneAndAtReferences) {
    const auto advice = [](Word address) {
        return exceptionAdvice(ExceptionCode::IllegalAddress,
                               {FunctionCode::ReadHoldingRegisters, false, Block(Table::Holding, Address{address})});
    };
    EXPECT_THAT(advice(100), HasSubstr("Try address 99"));
    EXPECT_THAT(advice(40011), HasSubstr("try holding register 10"));
}

} // namespace rtulab::test
