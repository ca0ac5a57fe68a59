#include "core/learn/lessons.h"
#include "core/learn/sandbox.h"
#include "tests/support/frames.h"

#include <gmock/gmock.h>

namespace rtulab::test {
namespace {

TEST(Sandbox, AnswersEveryLessonsRequest) {
    for (const Lesson& lesson : lessons())
        EXPECT_TRUE(Sandbox().answer(recordOfFrame(hex(lesson.request), Side::Request)).value().isIntact())
            << lesson.title;
}

TEST(Sandbox, CarriesOutABroadcastInSilenceAndIgnoresADamagedFrame) {
    Sandbox sandbox;
    const auto ask = [&](const Bytes& request) {
        return sandbox.answer(recordOfFrame(request, Side::Request)).value_or(Record()).bytes;
    };
    EXPECT_EQ(ask(frame("00 06 0005 0009")), Bytes());
    EXPECT_EQ(ask(hex("07 06 0005 0001 0000")), Bytes());
    EXPECT_EQ(ask(frame("07 03 0005 0001")), readReply(7, {9}));
    EXPECT_EQ(ask(frame("07 03 2710 0001")), frame("07 83 02"));
}

} // namespace

} // namespace rtulab::test
