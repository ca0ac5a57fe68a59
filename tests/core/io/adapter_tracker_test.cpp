#include "core/io/adapter_tracker.h"
#include "tests/support/frames.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;

namespace {

PortInfo port(const char* name, const char* serial, const char* socket, const char* channel = "0") {
    return {name, "", UsbAdapter{0x403, 0x6001, serial, channel, socket}};
}

} // namespace

TEST(AdapterTracker, FollowsItsOwnSerialNumberToAnotherSocketAndName) {
    AdapterTracker tracker("A", "A", {port("A", "X1", "1"), port("B", "X2", "2")});
    EXPECT_EQ(tracker.locate({}, "A").error().kind(), ErrorKind::PortMissing);
    EXPECT_THAT(refusal(tracker.locate({port("A", "X3", "1")}, "A")), HasSubstr("another adapter"));
    EXPECT_EQ(tracker.locate({port("A", "X2", "1"), port("C", "X1", "3")}, "A"), "C");
}

TEST(AdapterTracker, WithNoSerialNumberOfItsOwnTakesOnlyTheSameSocket) {
    for (const char* serial : {"", "0", "0001", "A50285BI", "0123456789"}) {
        AdapterTracker tracker("A", "A", {port("A", serial, "1")});
        EXPECT_THAT(refusal(tracker.locate({port("A", serial, "2")}, "A")), HasSubstr("another USB socket")) << serial;
        EXPECT_EQ(tracker.locate({port("A", serial, "2"), port("B", serial, "1")}, "A"), "B");
    }
}

TEST(AdapterTracker, NeverTakesATwinThatItHasSeen) {
    const PortList both{port("A", "X1", "1"), port("B", "X1", "2")};
    AdapterTracker seenAtOpening("A", "A", both);
    AdapterTracker seenAtTheLoss("A", "A", {both[0]});
    seenAtTheLoss.recordTwins({both[1]});
    for (AdapterTracker* tracker : {&seenAtOpening, &seenAtTheLoss}) {
        EXPECT_THAT(refusal(tracker->locate({port("A", "X1", "2")}, "A")), HasSubstr("identical adapter"));
        EXPECT_EQ(tracker->locate({port("A", "X1", "2"), port("B", "X1", "1")}, "A"), "B");
    }
}

TEST(AdapterTracker, KeepsToItsChannel) {
    AdapterTracker tracker("B", "B", {port("A", "X1", "1", "0"), port("B", "X1", "1", "1")});
    EXPECT_THAT(refusal(tracker.locate({port("B", "X1", "1", "0")}, "B")), HasSubstr("another adapter or channel"));
    EXPECT_EQ(tracker.locate({port("B", "X1", "2", "0"), port("C", "X1", "2", "1")}, "B"), "C");
}

TEST(AdapterTracker, KeepsALinkAsTheNameAndWaitsUntilThatLeadsToTheAdapter) {
    AdapterTracker tracker("by-path", "A", {port("A", "X1", "1")});
    EXPECT_THAT(refusal(tracker.locate({port("A", "X2", "1")}, "A")), HasSubstr("another adapter"));
    EXPECT_THAT(refusal(tracker.locate({port("B", "X1", "2")}, "by-path")), HasSubstr("does not lead to it"));
    EXPECT_EQ(tracker.locate({port("B", "X1", "1")}, "B"), "by-path");
}

TEST(AdapterTracker, KnowsOtherPortsByTheirNameAlone) {
    EXPECT_EQ(AdapterTracker("/tmp/link", "/dev/pts/3", {}).locate({}, "/tmp/link"), "/tmp/link");
}

} // namespace rtulab::test
