#include "core/files/json_object.h"
#include "core/files/profiles.h"
#include "core/files/workspace.h"
#include "tests/support/frames.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;

TEST(Workspace, Version1OpensWholeAndSurvivesARoundTrip) {
    const Workspace workspace = loadWorkspace(RTULAB_FIXTURES "/workspace-v1.rtulab").value();
    EXPECT_EQ(workspace.masterPort.rules.line.text(), "9600 8N2");
    EXPECT_EQ(workspace.masterPort.rules.gap, 2500us);
    EXPECT_EQ(workspace.masterPort.direction, DirectionControl::RtsHigh);
    EXPECT_EQ(workspace.quickRead.block.text(), "input registers 5 to 7");
    const PolledDevice& meter = workspace.devices.at(0);
    EXPECT_EQ(meter.limits, (ReadLimits{40, true}));
    EXPECT_EQ(shownWithUnit(meter.points->at(0), *readPoint(meter.points->at(0), Words{0, 0x4366})), "460.0 V");
    const SlaveDefinition& slave = workspace.slaves.at(0);
    EXPECT_EQ(slave.points, meter.points);
    EXPECT_EQ(slave.faults.at(0).delay, 50ms);
    EXPECT_EQ(slave.ranges.at(0).values, (Words{1, 0, 1}));
    EXPECT_EQ(slave.identity[6], "App");

    Workspace again = parseWorkspace(workspaceJson(workspace)).value();
    EXPECT_TRUE(*again.devices[0].points == *meter.points);
    again.devices[0].points = again.slaves[0].points = meter.points;
    EXPECT_TRUE(again == workspace);
}

TEST(Workspace, DamageIsRefusedWithItsPlaceAndCause) {
    const std::string good = workspaceJson({.slaves = {demoSensor()}});
    const auto with = [&](std::string_view from, std::string_view to) {
        return refusal(parseWorkspace(std::string(good).replace(good.find(from), from.size(), to)));
    };
    EXPECT_THAT(with("\"address\": 2", "\"address\": 70000"),
                HasSubstr("At slave.devices[0].points[2].address: It must be a whole number from 0 to 65535"));
    EXPECT_THAT(with("\"i16\"", "\"i17\""), HasSubstr("points[0].type"));
    EXPECT_THAT(with("\"baud\": 19200", "\"baud\": \"fast\""), HasSubstr("connection.baud: It must be a number"));
    EXPECT_THAT(with("\"unit\"", "\"unti\""), HasSubstr("unti: Unknown key"));
    EXPECT_THAT(with("\"version\": 1", "\"version\": 2"), HasSubstr("newer"));
    EXPECT_THAT(refusal(parseWorkspace("{\n\"a\": ?}")), HasSubstr("line 2"));
    EXPECT_THAT(refusal(parseWorkspace("{}")), HasSubstr("not a workspace"));
}

TEST(JsonObject, KeepsIntegersExactAndTextHarmless) {
    EXPECT_EQ(JsonObject::of(std::uint64_t{18446744073709551615U}), "18446744073709551615");
    EXPECT_EQ(JsonObject::of(std::nan("")), "null");
    EXPECT_EQ(JsonObject::quoted("\"\x1B\xB0"), "\"\\\"\\u001b°\"");
}

} // namespace rtulab::test
