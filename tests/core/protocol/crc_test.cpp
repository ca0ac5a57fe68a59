#include "tests/support/property.h"

namespace rtulab::test {

TEST(Crc, MatchesPublishedVectorsLowByteFirst) {
    EXPECT_EQ(crc16(hex("01 03 00 00 00 04")), 0x0944);
    EXPECT_EQ(toHex(frame("01 03 00 00 00 04")), "01 03 00 00 00 04 44 09");
    EXPECT_EQ(toHex(frame("05 06 05 02 00 01")), "05 06 05 02 00 01 E8 82");
    EXPECT_EQ(toHex(frame("02 07")), "02 07 41 12");
    EXPECT_EQ(toHex(frame("01 03 00 01 00 01")), "01 03 00 01 00 01 D5 CA");
    static_assert(crc16(std::array<Byte, 9>{'1', '2', '3', '4', '5', '6', '7', '8', '9'}) == 0x4B37);
}

TEST(Crc, EqualsTheBitByBitDefinitionAndGivesZeroOverAWholeFrame) {
    holds([](const Bytes& bytes) {
        unsigned expected = 0xFFFF;
        for (const Byte byte : bytes) {
            expected ^= byte;
            for (int bit = 0; bit < 8; ++bit)
                expected = expected % 2 == 1 ? (expected / 2) ^ 0xA001U : expected / 2;
        }
        RC_ASSERT(crc16(bytes) == expected);
        RC_ASSERT(crc16(withCrc(bytes)) == 0);
    });
}

} // namespace rtulab::test
