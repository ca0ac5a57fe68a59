#include "core/runtime/write_log.h"
#include "tests/support/frames.h"

#include <gmock/gmock.h>
#include <string>

namespace rtulab::test {
namespace {

class WriteLogTest : public testing::Test {
protected:
    WriteLogTest() {
        names.setMap(SlaveId{1}, share({{.name = "Setpoint", .type = {TypeKind::I16}, .scale = 0.1, .unit = "°C"},
                                        {.name = "Total", .address = Address{1}, .type = {TypeKind::U32}}}));
    }

    /// An empty reply is a timeout.
    void exchange(const char* request, const char* reply) {
        const Record asked = recordOfFrame(frame(request), Side::Request);
        Record answer = *reply != '\0' ? recordOfFrame(frame(reply), Side::Reply)
                                       : Record{.kind = RecordKind::Timeout, .notes = {{NoteKind::NoReply}}};
        answer.request = asked.message();
        log.add(bus, {asked, answer}, names);
    }
    std::string last() const {
        const LoggedWrite& write = log.writes().back();
        return joined({write.targetText(), write.oldText(), write.newText(), write.resultText()}, "|");
    }

    BusId bus = newId<BusId>();
    TrafficNames names;
    WriteLog log;
};

TEST_F(WriteLogTest, AWriteHasItsOldAndNewValueInTheUnitOfItsPoint) {
    exchange("01 03 0000 0001", "01 03 02 00D7");
    EXPECT_TRUE(log.writes().empty());
    exchange("01 06 0000 FFC9", "01 06 0000 FFC9");
    EXPECT_EQ(last(), "Setpoint|21.5 °C|-5.5 °C|Confirmed");
    exchange("01 03 0000 0001", "01 03 02 0000");
    EXPECT_EQ(last(), "Setpoint|21.5 °C|-5.5 °C|Confirmed, but reads back as 0.0 °C");
}

TEST_F(WriteLogTest, AnOldValueIsNeverTakenFromAnotherSlaveOrFromBeforeABroadcast) {
    exchange("02 03 0000 0001", "02 03 02 00D7");
    exchange("01 06 0000 0001", "01 06 0000 0001");
    EXPECT_EQ(last(), "Setpoint||0.1 °C|Confirmed");
    log.add(bus, {recordOfFrame(frame("00 06 0000 0009"), Side::Request)}, names);
    EXPECT_EQ(last(), "40001||9|Broadcast, which no slave confirms");
    exchange("01 06 0000 0002", "01 06 0000 0002");
    EXPECT_EQ(last(), "Setpoint||0.2 °C|Confirmed");
}

TEST_F(WriteLogTest, APartOfAValueIsShownRaw) {
    exchange("01 06 0002 0007", "01 86 02");
    EXPECT_EQ(last(), "40003||7|Exception 02, illegal data address");
}

TEST_F(WriteLogTest, AWriteWithNoReplyMayHaveBeenCarriedOut) {
    exchange("01 10 0001 0002 04 0001 0000", "");
    EXPECT_EQ(last(), "Total||65536|No reply; it may have been carried out");
}

TEST_F(WriteLogTest, OnlyTheLatestAreKept) {
    for (std::size_t count = 0; count < WriteLog::kCapacity + 3; ++count)
        log.add(bus, {recordOfFrame(frame("00 06 0000 0009"), Side::Request)}, names);
    EXPECT_EQ(log.writes().size(), WriteLog::kCapacity);
    EXPECT_EQ(log.dropped(), 3);
}

TEST_F(WriteLogTest, NamesAreGivenOnlyToValuesThatAGoodReplyHoldsWhole) {
    const auto textOf = [&](const char* request, Bytes reply) {
        Record record = recordOfFrame(std::move(reply), Side::Reply);
        record.request = recordOfFrame(frame(request), Side::Request).message();
        return names.valuesText(record, 9);
    };
    EXPECT_EQ(textOf("01 03 0000 0004", readReply(1, {215, 1, 2, 7})), "Setpoint 21.5 °C, Total 65538, 40004 = 7");
    EXPECT_EQ(textOf("01 03 0000 0002", readReply(1, {215, 1})), "Setpoint 21.5 °C, 40002 = 1");
    EXPECT_EQ(textOf("02 03 0000 0001", readReply(2, {215})), "");
    EXPECT_EQ(textOf("01 03 0000 0002", readReply(1, {215})), "");
    EXPECT_EQ(textOf("01 03 0000 0001", hex("01 03 02 00 D7 00 00")), "");
}

} // namespace

} // namespace rtulab::test
