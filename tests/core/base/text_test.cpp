#include "core/base/parse.h"
#include "core/protocol/address.h"
#include "tests/support/frames.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;

TEST(Text, NumbersAreDecimalOrHexAndNeverOctal) {
    EXPECT_EQ(parseInteger("010", 0, 99, "N"), 10);
    EXPECT_EQ(parseInteger(" 0x1f ", 0, 99, "N"), 31);
    for (const char* bad : {"", "100", "-1", "1.0", "1e1", "7x", "99999999999999999999"})
        EXPECT_THAT(refusal(parseInteger(bad, 0, 99, "N")), HasSubstr("from 0 to 99")) << bad;
}

TEST(Text, ControlCodesAndBadUtf8AreWrittenOut) {
    EXPECT_EQ(printable("a\x1B[2J\n°C 湿"), "a\\x1B[2J\\x0A°C 湿");
    EXPECT_EQ(printable("\xC2\x9B\xFF"), "\\xC2\\x9B\\xFF");
}

TEST(Text, HexBytesMayBeSpacedPackedOrPrefixed) {
    for (const char* text : {"11 03 6B", "11036b", "0x11, 0x3, 0x6B", "11h 03h 6Bh"})
        EXPECT_EQ(parseHexBytes(text), (Bytes{0x11, 3, 0x6B})) << text;
    EXPECT_THAT(refusal(parseHexBytes("110")), HasSubstr("odd number"));
    EXPECT_THAT(refusal(parseHexBytes("11 zz")), HasSubstr("\"zz\" is not hex"));
}

TEST(Address, ReferencesCountFromOne) {
    EXPECT_EQ(parseReference("40001"), Block(Table::Holding, Address{0}));
    EXPECT_EQ(parseReference("365536"), Block(Table::Input, Address{65535}));
    EXPECT_EQ(parseReference("00010"), Block(Table::Coil, Address{9}));
    for (const char* bad : {"40000", "20001", "465537", "4001", "4000x"})
        EXPECT_FALSE(parseReference(bad)) << bad;
    EXPECT_EQ(referenceText(Table::Holding, Address{9998}), "49999");
    EXPECT_EQ(referenceText(Table::Holding, Address{9999}), "410000");
}

TEST(Address, ABlockCannotBeEmptyOrPassTheEnd) {
    EXPECT_TRUE(Block::make(Table::Coil, Address{0}, 65536));
    EXPECT_FALSE(Block::make(Table::Coil, Address{0}, 0));
    EXPECT_THAT(refusal(Block::make(Table::Coil, Address{65535}, 2)), HasSubstr("0 to 65535"));
}

TEST(Address, SlaveListsTakeRanges) {
    EXPECT_EQ(parseSlaveList("5,1-2,2"), (std::vector{SlaveId{5}, SlaveId{1}, SlaveId{2}}));
    for (const char* bad : {"", "3-1", "256", "1-"})
        EXPECT_FALSE(parseSlaveList(bad)) << bad;
}

} // namespace rtulab::test
