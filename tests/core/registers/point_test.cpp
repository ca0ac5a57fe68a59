#include "core/registers/generator.h"
#include "core/registers/interpretation.h"
#include "core/registers/read_plan.h"
#include "tests/support/property.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;

namespace {

Point typed(const char* type, ByteOrder order = ByteOrder::Abcd) {
    return {.type = parseValueType(type).value(), .order = order};
}

std::string shown(const Point& point, const char* bytes) {
    const auto value = readPoint(point, unpackWords(hex(bytes)));
    return value ? shownWithUnit(point, *value) : value.error().message();
}

std::string encoded(const Point& point, const char* text, Word around = 0) {
    const auto words =
        parseShown(point, text).and_then([&](const Value& value) { return encodePoint(point, value, around); });
    return words ? toHex(packWords(*words)) : words.error().message();
}

} // namespace

TEST(Values, EveryTypeAndOrderReadsAndWrites) {
    using enum ByteOrder;
    for (const auto& [type, order, bytes, text] :
         std::vector<std::tuple<const char*, ByteOrder, const char*, const char*>>{
             {"i16", Abcd, "FF FE", "-2"},
             {"u16", Badc, "01 00", "1"},
             {"f32", Abcd, "43 66 19 9A", "230.1"},
             {"f32", Cdab, "19 9A 43 66", "230.1"},
             {"f32", Badc, "66 43 9A 19", "230.1"},
             {"f32", Dcba, "9A 19 66 43", "230.1"},
             {"i32", Cdab, "FF FE FF FF", "-2"},
             {"u64", Abcd, "FF FF FF FF FF FF FF FE", "18446744073709551614"},
             {"i64", Cdab, "00 01 00 00 00 00 80 00", "-9223372036854775807"},
             {"f64", Dcba, "00 00 00 00 00 00 F8 3F", "1.5"},
             {"bcd16", Abcd, "12 34", "1234"},
             {"bcd32", Cdab, "56 78 12 34", "12345678"},
             {"str5", Badc, "62 61 00 63 00 00", "abc"},
             {"i8hi", Abcd, "FE 00", "-2"},
             {"bits4-7", Abcd, "00 A0", "10"},
             {"bit15", Abcd, "80 00", "1"}}) {
        EXPECT_EQ(shown(typed(type, order), bytes), text) << type;
        EXPECT_EQ(encoded(typed(type, order), text), bytes) << type;
    }
}

TEST(Values, WhatDoesNotFitIsRefused) {
    for (const auto& [type, text] : {std::pair("u16", "-1"),
                                     {"u64", "18446744073709551616"},
                                     {"i64", "-9223372036854775809"},
                                     {"f32", "1e39"},
                                     {"bcd16", "10000"},
                                     {"bits4-7", "16"},
                                     {"u32", "1.5"}})
        EXPECT_THAT(encoded(typed(type), text), HasSubstr("does not fit")) << type;
    EXPECT_THAT(encoded(typed("str2"), "abc"), HasSubstr("at most 2"));
    EXPECT_THAT(encoded(typed("f32"), "nan"), HasSubstr("not a number"));
    EXPECT_THAT(shown(typed("bcd16"), "12 3A"), HasSubstr("not BCD"));
}

TEST(Points, ScaleOffsetDecimalsAndLabels) {
    const Point volts{.scale = 0.1, .offset = -40, .unit = "V"};
    EXPECT_EQ(shown(volts, "0A 8D"), "230.1 V");
    EXPECT_EQ(valueText(*readPoint(volts, Words{401})), "0.1");
    EXPECT_EQ(encoded(volts, "230.1 V"), "0A 8D");
    EXPECT_THAT(encoded(volts, "7000"), HasSubstr("-40 to 6513.5 V"));
    EXPECT_EQ(shown({.type = {TypeKind::F32}, .decimals = 3}, "43 66 19 9A"), "230.100");
    const Point state{.labels = *Labels::parse("2=Fault; bit2=Door; bit3=Fan")};
    EXPECT_EQ(shown(state, "00 0C"), "Door, Fan (12)");
    EXPECT_EQ(encoded(state, "fault"), "00 02");
    EXPECT_EQ(encoded(typed("bits4-7"), "0", 0xFFFF), "FF 0F");
}

TEST(Interpretations, AnAbsurdFloatGetsAHintAndTheRightOrderIsMarked) {
    const Words words{0x0000, 0x4366};
    EXPECT_THAT(orderHint(typed("f32"), words).value_or(""), HasSubstr("as CDAB this is 230"));
    EXPECT_EQ(orderHint(typed("f32", ByteOrder::Cdab), words), std::nullopt);
    for (const Interpretation& reading : interpretations(words))
        EXPECT_TRUE(!reading.type.isFloat() || reading.plausible == (reading.order == ByteOrder::Cdab));
}

TEST(ReadPlan, ReadsEachPointWholeOnceWithinTheLimitsAndBridgesOnlyIfAllowed) {
    holds([](std::uint64_t seed, bool bridge) {
        Random random(seed);
        Points points(1 + random.below(60));
        for (Point& point : points)
            point = {.table = random.below(2) == 0 ? Table::Input : Table::Holding,
                     .address = static_cast<Address>(random.below(150)),
                     .type = {static_cast<TypeKind>(random.below(9))}};
        const ReadLimits limits{static_cast<int>(4 + random.below(20)), bridge};
        std::size_t planned = 0;
        for (const PlannedRead& read : planReads(points, limits)) {
            std::set<Address> covered;
            for (const std::size_t index : read.points) {
                RC_ASSERT(read.block.contains(points[index].block()));
                for (int offset = 0; offset < points[index].block().count(); ++offset)
                    covered.insert(points[index].block().at(offset));
            }
            RC_ASSERT(read.block.count() <= limits.maxRegisters);
            RC_ASSERT(bridge || covered.size() == read.block.size());
            planned += read.points.size();
        }
        RC_ASSERT(planned == points.size());
    });
    EXPECT_EQ(planReads({{.address = Address{1}}, {.address = Address{0}}, {.address = Address{5}}}, {}).size(), 2U);
}

TEST(Generators, FollowTheTimeAndRefuseBadCalls) {
    const auto at = [](const char* text, Duration elapsed) {
        return Generator::make(*parseGeneratorCall(text), nullptr, Random())->valueAt(elapsed);
    };
    EXPECT_DOUBLE_EQ(at("sine(10,20,8)", 2s), 20);
    EXPECT_DOUBLE_EQ(at("ramp(0,10,4)", 5s), 2.5);
    EXPECT_DOUBLE_EQ(at("counter(5,2)", 3s), 11);
    EXPECT_DOUBLE_EQ(at("toggle(2)", 3s), 1);
    for (const char* bad : {"sine(1,2)", "sine(2,1,5)", "ramp(0,1,0)", "wobble(1)", "random(a,b)", "70000"})
        EXPECT_FALSE(checkServed({.served = bad})) << bad;
}

} // namespace rtulab::test
