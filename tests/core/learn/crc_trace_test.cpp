#include "core/learn/crc_trace.h"
#include "core/learn/lessons.h"
#include "core/learn/waveform.h"
#include "tests/support/property.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;

TEST(CrcTrace, BothTracesEqualTheRealCrcAfterEachByte) {
    holds([](const Bytes& bytes) {
        const CrcTrace byBit = traceByBit(bytes);
        const CrcTrace byTable = traceByTable(bytes);
        for (std::size_t count = 0; count <= bytes.size(); ++count) {
            RC_ASSERT(byBit[9 * count].after == crc16(slice(bytes, 0, count)));
            RC_ASSERT(byTable[count].after == byBit[9 * count].after);
            RC_ASSERT(count == 0 || byTable[count].operand() == kCrcTable[byTable[count].tableIndex()]);
        }
        for (const CrcStep& step : byBit)
            RC_ASSERT(step.kind != CrcStep::Kind::Shift || step.operand() == (step.shiftsOutOne() ? 0xA001 : 0));
        RC_ASSERT(traceByBit(withCrc(bytes)).back().after == 0);
    });
}

TEST(CrcMistakes, AreNamedByTheirPublishedCheckValues) {
    const Bytes digits{'1', '2', '3', '4', '5', '6', '7', '8', '9'};
    for (const auto& [got, cause] : {std::pair<Word, const char*>(0x4B37, "is right"),
                                     {0x374B, "swapped"},
                                     {0xBB3D, "start value is 0000"},
                                     {0xFEE8, "8005"},
                                     {0xAEE7, "8005"},
                                     {0x29B1, "CCITT"},
                                     {0x31C3, "XMODEM"},
                                     {0x2189, "Kermit"},
                                     {0xB4C8, "inverted"}})
        EXPECT_THAT(explainCrcMismatch(digits, got, false), HasSubstr(cause));
    EXPECT_THAT(explainCrcMismatch(hex("12 34 56 78"), crc16(slice(digits, 0, 8)), false), HasSubstr("hex text"));
}

TEST(CrcMistakes, SlipsInTheLoopAreNamed) {
    const Bytes body = hex("01 06 00 F0 80 01");
    Word signedChar = 0xFFFF;
    Word testedLate = 0xFFFF;
    for (const Byte byte : body) {
        signedChar = static_cast<Word>(signedChar ^ static_cast<Word>(static_cast<std::int8_t>(byte)));
        testedLate ^= byte;
        for (int bit = 0; bit < 8; ++bit) {
            signedChar = crcShift(signedChar);
            testedLate /= 2;
            testedLate = static_cast<Word>(testedLate % 2 == 1 ? testedLate ^ 0xA001 : testedLate);
        }
    }
    EXPECT_THAT(explainCrcMismatch(body, signedChar, false), HasSubstr("signed char"));
    EXPECT_THAT(explainCrcMismatch(body, testedLate, false), HasSubstr("after the shift"));
}

TEST(CrcMistakes, WhereNoneFitsTheRightValueIsGiven) {
    EXPECT_THAT(explainCrcMismatch(hex("01 03 00 01 00 01"), 0xDB85, true),
                testing::AllOf(HasSubstr("No known mistake"), HasSubstr("should end D5 CA")));
}

TEST(Waveform, SendsLowBitFirstWithParityAndLeavesT35) {
    const auto levels = [](const LineSettings& line) {
        std::string text;
        for (const UartBit& bit : uartBits(0x13, line))
            text += bit.high ? '1' : '0';
        return text;
    };
    EXPECT_EQ(levels({}), "01100100011");
    EXPECT_EQ(levels({9600, 8, Parity::Odd}), "01100100001");
    EXPECT_EQ(levels({9600, 7, Parity::None, 2}), "0110010011");
    const Waveform wave = layOutWaveform({hex("01 02"), hex("03")}, {9600});
    EXPECT_EQ(wave.characters.at(2).start / 1us, 2 * 4010 + 2 * 1146);
}

TEST(Lessons, HaveGoodFrames) {
    for (const Lesson& lesson : lessons())
        for (const std::string_view text : {lesson.request, lesson.reply})
            EXPECT_EQ(text, toHex(withCrc(slice(hex(text), 0, hex(text).size() - 2))));
}

} // namespace rtulab::test
