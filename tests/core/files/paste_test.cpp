#include "core/files/paste/paste_reader.h"
#include "core/files/text_file.h"
#include "core/learn/frame_export.h"
#include "tests/support/property.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

namespace {

Records recordsIn(std::string_view text) {
    Records records;
    std::ignore = readPaste(text, [&](Record record) { records.push_back(std::move(record)); });
    return records;
}

std::vector<std::string> framesIn(std::string_view text) {
    std::vector<std::string> frames;
    for (const Record& record : recordsIn(text))
        frames.push_back(toHex(record.bytes));
    return frames;
}

std::string each(ByteView bytes, const char* pattern, std::string_view separator) {
    std::vector<std::string> parts;
    for (const Byte byte : bytes)
        parts.push_back(fmt::format(fmt::runtime(pattern), byte));
    return joined(parts, separator);
}

std::string rowsOf(ByteView bytes, std::size_t width, const std::function<std::string(ByteView, std::size_t)>& row) {
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += width)
        text += row(bytes.subspan(at, std::min(width, bytes.size() - at)), at) + "\r\n";
    return text;
}

std::string textColumn(ByteView bytes) {
    std::string text;
    for (const Byte byte : bytes)
        text += byte >= 32 && byte < 127 ? static_cast<char>(byte) : '.';
    return text;
}

/// The ways in which people come by a frame.
std::vector<std::string> renderings(const Bytes& b) {
    std::vector<std::string> asJava;
    for (const Byte byte : b)
        asJava.push_back(std::to_string(static_cast<std::int8_t>(byte)));
    return {
        toHex(b),
        each(b, "{:02x}", ""),
        "adu=0x" + each(b, "{:02X}", ""),
        each(b, "{:X}", " "),
        each(b, "{:02X}", "-"),
        each(b, "{:02X}", "\t"),
        each(b, "{:02X}", "\xC2\xA0"),
        each(b, "{:02X}", "，"),
        each(b, "{:02X}h", " "),
        each(b, "${:02X}", ","),
        each(b, "16#{:02X}", ", "),
        each(b, "[{:02X}]", ""),
        "| " + each(b, "{:02X}", " | ") + " |",
        "发送：" + toHex(b),
        asCArray(b),
        asPythonBytes(b),
        each(b, "\\x{:02x}", ""),
        "new byte[]{" + each(b, "(byte)0x{:02X}", ", ") + "};",
        "[" + joined(asJava, ", ") + "]",
        "RX: " + each(b, "{}", ", "),
        "2031-07-09T08:01:02.345Z rx " + toHex(b),
        "09/07/2031 08:01:02 " + toHex(b),
        "[08:01:02][V][bus:207]: <<< " + each(b, "{:02X}", ":"),
        fmt::format("write: {} ({})", each(b, "{:02X}", "."), b.size()),
        fmt::format("  12.3456 len={} {}", b.size(), toHex(b)),
        fmt::format("got {} bytes: {} in 18 ms", b.size(), toHex(b)),
        "Rx:004711-" + toHex(b),
        "I sent " + toHex(b) + " and 2 of 3 devices ignored it.",
        rowsOf(b, 1, [](ByteView row, std::size_t at) { return fmt::format("  0x{:02X}, // byte {}", row[0], at); }),
        rowsOf(b, 5, [](ByteView row, std::size_t) { return "08:01:02.345 read " + toHex(row); }),
        rowsOf(b, 16,
               [](ByteView row, std::size_t at) {
                   return fmt::format("{:08x}  {:<49} |{}|", at, toHex(row), textColumn(row));
               }),
        rowsOf(b, 16,
               [](ByteView row, std::size_t at) {
                   return fmt::format("{:04x}   {:<47}   {}", at, toHex(row), textColumn(row));
               }),
    };
}

const Bytes kRequest = frame("07 04 0110 000A");
const Bytes kReply = frame("07 04 14 4142 3132 0000 FFFE 1020 3040 A0B0 0001 4344 4546");

} // namespace

TEST(Paste, FindsAGoodFrameInEveryForm) {
    for (const Bytes& bytes : {kRequest, kReply, frame("07 84 02"), frame("F7 42 01 02 03")})
        for (const std::string& text : renderings(bytes))
            EXPECT_THAT(framesIn(text), ElementsAre(toHex(bytes))) << text;
}

TEST(Paste, ShowsADamagedFrameInEveryForm) {
    for (const Bytes& good : {kRequest, kReply}) {
        const Bytes bytes = slice(good, 0, good.size() - 2) + hex("DB 85");
        for (const std::string& text : renderings(bytes))
            EXPECT_THAT(framesIn(text), ElementsAre(toHex(bytes))) << text;
    }
}

TEST(Paste, FindsAnyReadExchangeInEveryForm) {
    holds(
        [](std::uint64_t seed) {
            Random random(seed);
            const auto slave = static_cast<Byte>(1 + random.below(247));
            const auto count = static_cast<Byte>(1 + random.below(20));
            const Bytes request = withCrc(Bytes{slave, 3} + randomBytes(random, 2) + Bytes{0, count});
            const Bytes reply = readReply(slave, unpackWords(randomBytes(random, 2U * count)));
            const auto requests = renderings(request);
            const auto replies = renderings(reply);
            for (std::size_t form = 0; form < requests.size(); ++form) {
                const std::string text = requests[form] + "\n" + replies[form];
                RC_LOG(text);
                RC_ASSERT(framesIn(text) == (std::vector{toHex(request), toHex(reply)}));
            }
        },
        60);
}

TEST(Paste, PartsFramesThatRunTogetherAndPairsThem) {
    const Bytes swapped = slice(kRequest, 0, 6) + Bytes{kRequest[7], kRequest[6]};
    for (const char* separator : {" ", ""}) {
        const Records records = recordsIn(each(swapped + kRequest + kReply + swapped, "{:02X}", separator));
        ASSERT_EQ(records.size(), 4U);
        EXPECT_THAT(codesOf(records[0].notes), ElementsAre("crc-swapped"));
        EXPECT_EQ(records[2].request, records[1].message());
        EXPECT_EQ(records[3].bytes, swapped);
    }
}

TEST(Paste, ReadsALiteralThatStartsWithANamedEscape) {
    EXPECT_THAT(framesIn(R"("\n\x07\x46\xD2")"), ElementsAre("0A 07 46 D2"));
}

TEST(Paste, ReadsAManualsTableOfFields) {
    EXPECT_THAT(framesIn("Slave 01\nFunction 03\nStart 00 00\nCount 00 04\nCRC 44 09"),
                ElementsAre("01 03 00 00 00 04 44 09"));
    EXPECT_THAT(framesIn("id 01 fn 03 start 0000 count 0004 crc 4409"), ElementsAre("01 03 00 00 00 04 44 09"));
}

TEST(Paste, TextWithNoFrameSaysSo) {
    for (const char* text : {"", "the bad cafe faded", "2031-07-09 08:01:02 timeout after 1000 ms", "call 12 34 56 78",
                             "1 2 3 4 5 6 7 8", "version 1.2.3.4 at 192.168.1.10", "01 03"})
        EXPECT_THAT(framesIn(text), IsEmpty()) << text;
    EXPECT_THAT(refusal(readPaste("hello", nullptr)), HasSubstr("No Modbus frame"));
    EXPECT_THAT(refusal(readPaste(std::string(kMaxPasteSize + 1, ' '), nullptr)), HasSubstr("16 MB"));
}

TEST(TextFile, DecodesMarkedUnmarkedAndLegacyText) {
    using namespace std::string_literals;
    for (const std::string& bytes : {"\xEF\xBB\xBF"
                                     "1 °C"s,
                                     "\xFF\xFE"
                                     "1\0 \0\xB0\0C\0"s,
                                     "\0"
                                     "1\0 \0\xB0\0C"s,
                                     "1 \xB0"
                                     "C"s})
        EXPECT_EQ(decodeText(bytes)->text, "1 °C");
    EXPECT_TRUE(decodeText("\x80")->assumed);
    EXPECT_EQ(decodeText("\x80")->text, "€");
    EXPECT_EQ(decodeText("\xC2", "windows-1251")->text, "В");
    EXPECT_FALSE(decodeText("x", "nonsense"));
}

} // namespace rtulab::test
