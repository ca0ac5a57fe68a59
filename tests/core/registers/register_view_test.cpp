#include "core/base/random.h"
#include "core/model/register_view.h"
#include "core/registers/point_field.h"
#include "tests/support/frames.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <string>
#include <vector>

namespace rtulab::test {
namespace {

std::string layoutText(const RegisterView& view) {
    std::string text;
    for (const PlacedFormat& value : view.values())
        text += fmt::format("{}:{} ", number(value.address), value.format.text());
    return text;
}

Block holdingBlock(int first, int count) {
    return *Block::make(Table::Holding, static_cast<Address>(first), count);
}

TEST(RegisterView, ARegisterThatIsLeftOverStaysPlain) {
    RegisterView view{.block = holdingBlock(7, 5)};
    view.showAs(view.block, {{TypeKind::F32}, ByteOrder::Cdab});
    EXPECT_EQ(layoutText(view), "7:f32 CDAB 9:f32 CDAB 11:u16 ");
}

TEST(RegisterView, ANewFormatDoesNotShiftTheOtherValues) {
    RegisterView view{.block = holdingBlock(0, 6)};
    view.showAs(view.block, {{TypeKind::F32}});
    view.showAs(holdingBlock(2, 1), {.hex = true});
    EXPECT_EQ(layoutText(view), "0:f32 2:hex 3:u16 4:f32 ");
}

TEST(RegisterView, ItsValuesCoverEachAddressOnceAfterAnyEdits) {
    Random random(15);
    const std::vector<ValueType> types = plainTypes();
    RegisterView view{.block = holdingBlock(65'516, 20)};
    for (int edit = 0; edit < 2000; ++edit) {
        const auto first = static_cast<int>(random.below(20));
        view.showAs(holdingBlock(65'516 + first, 1 + static_cast<int>(random.below(static_cast<unsigned>(20 - first)))),
                    {types[random.below(static_cast<unsigned>(types.size()))]});
        int next = 65'516;
        for (const PlacedFormat& value : view.values()) {
            ASSERT_EQ(number(value.address), next);
            next += value.format.type.registers();
        }
        ASSERT_EQ(next, kTableSize);
    }
}

TEST(PointField, EachReadsBackWhatItShowsAndARefusalChangesNothing) {
    const Point full{"Flow",
                     Table::Input,
                     Address{9},
                     {TypeKind::I32},
                     ByteOrder::Dcba,
                     true,
                     0.1,
                     -4,
                     "l/s",
                     3,
                     *Labels::parse("0=Off"),
                     -1,
                     99};
    Point copy;
    for (int field = 0; field <= number(PointField::High); ++field)
        ASSERT_TRUE(setField(copy, static_cast<PointField>(field), fieldText(full, static_cast<PointField>(field))));
    EXPECT_TRUE(copy == full);
    EXPECT_THAT(refusal(setField(copy, PointField::Address, "65535")), testing::HasSubstr("runs past"));
    EXPECT_THAT(refusal(setField(copy, PointField::Scale, "0,1")), testing::HasSubstr("with a point"));
    EXPECT_TRUE(copy == full);
}

} // namespace

} // namespace rtulab::test
