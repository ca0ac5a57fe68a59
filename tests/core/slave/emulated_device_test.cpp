#include "core/files/profiles.h"
#include "core/slave/emulated_device.h"
#include "tests/support/frames.h"

#include <gmock/gmock.h>

namespace rtulab::test {
namespace {

std::string ask(EmulatedDevice& device, std::string_view request, Duration elapsed = {}) {
    return toHex(device.answer(hex(request), Instant(elapsed)));
}

} // namespace

TEST(EmulatedDevice, AWriteThatTouchesAReadOnlyPointChangesNothing) {
    EmulatedDevice device(
        {.points = share({{.served = "1"}, {.address = Address{1}, .writable = false, .served = "2"}})}, 0, {});
    EXPECT_EQ(ask(device, "10 0000 0002 04 0009 0009"), "90 02");
    EXPECT_EQ(ask(device, "03 0000 0002"), "03 04 00 01 00 02");
}

TEST(EmulatedDevice, UnmappedAddressesAreListedAndMayReadAsZero) {
    EmulatedDevice device({.emulation = {.zerosForUnmapped = true}}, 0, {});
    EXPECT_EQ(ask(device, "04 0005 0001"), "04 02 00 00");
    EXPECT_EQ(device.missing().at(Block(Table::Input, Address{5})), 1U);
}

TEST(EmulatedDevice, AGeneratorWorksInRealUnitsClampsAndIsHeldByAWrite) {
    EmulatedDevice device({.points = share({{.scale = 0.1, .served = "counter(0,1)"}})}, 0, {});
    EXPECT_EQ(ask(device, "03 0000 0001", 2s), "03 02 00 14");
    ask(device, "06 0000 0007");
    EXPECT_EQ(ask(device, "03 0000 0001", 3s), "03 02 00 07");
    device.release(Block(Table::Holding, {}));
    EXPECT_EQ(ask(device, "03 0000 0001", 24h), "03 02 FF FF");
}

TEST(EmulatedDevice, ASeedGivesTheSameValuesHoweverPollsAreTimed) {
    const auto run = [](std::uint64_t seed, Duration interval) {
        EmulatedDevice device(
            {.points = share({{.served = "random(0,60000)"}, {.address = Address{1}, .served = "walk(0,100,9)"}})},
            seed, {});
        std::string values;
        for (int poll = 0; poll < 10; ++poll)
            values += ask(device, "03 0000 0002", poll * interval);
        return values;
    };
    EXPECT_EQ(run(1, 1ms), run(1, 7s));
    EXPECT_NE(run(1, 1ms), run(2, 1ms));
}

TEST(EmulatedDevice, RedefiningKeepsValuesAndSavingCapturesThem) {
    Device definition{.points =
                          share({{.type = {TypeKind::F32}, .served = "1.5"}, {.address = Address{2}, .scale = 0.5}})};
    EmulatedDevice device(definition, 0, {});
    ask(device, "10 0000 0003 06 7FC0 0001 0029");
    addRange(definition.emulation.ranges, Block(Table::Holding, Address{3}));
    device.redefine(definition);
    const Device saved = withValuesOf(definition, device.store(), device.heldBlocks());
    EXPECT_EQ(saved.points->at(1).served, "20.5");
    EmulatedDevice reopened(saved, 0, {});
    EXPECT_EQ(ask(reopened, "03 0000 0004"), "03 08 7F C0 00 01 00 29 00 00");
}

TEST(EmulatedDevice, AValueThatAMasterHeldSurvivesSaving) {
    const Device definition{.points = share({{.type = {TypeKind::U32}, .served = "counter(0,1)"},
                                             {.address = Address{2}, .served = "counter(0,1)"}})};
    EmulatedDevice device(definition, 0, {});
    ask(device, "06 0000 0007", 3s);
    EmulatedDevice reopened(withValuesOf(definition, device.store(), device.heldBlocks()), 0, {});
    EXPECT_EQ(ask(reopened, "03 0000 0003", 9s), "03 06 00 07 00 03 00 09");
}

TEST(EmulatedDevice, TakingBackAHeldValueRestoresTheDefinedOne) {
    const Device before{
        .points = share({{.served = "1"}, {.address = Address{1}, .served = "counter(0,1)"}, {.address = Address{2}}}),
        .emulation = {.ranges = {*parseRangeSetting("holding:3=4,5")}}};
    Device held = before;
    holdValues(held, {*parseRangeSetting("holding:0=9,9,9,9")});
    EmulatedDevice device(before, 0, {});
    device.redefine(held);
    ask(device, "06 0004 0006");
    EXPECT_EQ(ask(device, "03 0000 0005", 2s), "03 0A 00 09 00 09 00 09 00 09 00 06");
    device.redefine(before);
    EXPECT_EQ(ask(device, "03 0000 0005", 2s), "03 0A 00 01 00 02 00 00 00 04 00 06");
}

TEST(Profiles, TheShippedOnesLoadWhole) {
    const UserFolders none = UserFolders::within(RTULAB_FIXTURES "/no-such-folder");
    EXPECT_EQ(loadProfile("sensor", none)->size(), 4U);
    EXPECT_EQ(loadProfile("energy-meter", none)->at(0).table, Table::Input);
    EXPECT_EQ(loadProfile("relay-board", none)->size(), 16U);
    EXPECT_THAT(refusal(loadProfile("../sensor", none)), testing::HasSubstr("energy-meter"));
}

} // namespace rtulab::test
