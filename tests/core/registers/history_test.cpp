#include "core/registers/history.h"
#include "tests/support/property.h"

#include <map>

namespace rtulab::test {

TEST(History, EachColumnKeepsItsTrueLowestAndHighestSample) {
    holds(
        [](std::uint64_t seed) {
            Random random(seed);
            History history(5000);
            for (int index = 0; index < 14000; ++index)
                history.add({Instant(index * 1s + 500ms),
                             random.below(500) == 0 ? std::nullopt : std::optional(random.fraction())});
            RC_ASSERT(history.size() >= 5000U && history.size() <= 5000U + 4096U);
            std::map<int, std::pair<double, double>> expected;
            for (std::size_t index = 0; index < history.size(); ++index) {
                if (const Sample sample = history.at(index); sample.value) {
                    auto& range = expected.try_emplace(static_cast<int>(sample.time.time_since_epoch() / 400s), 1, 0)
                                      .first->second;
                    range = {std::min(range.first, *sample.value), std::max(range.second, *sample.value)};
                }
            }
            std::map<int, std::pair<double, double>> reduced;
            for (const PixelColumn& column : history.reduce({}, Instant(14000s), 35))
                reduced[column.x] = {column.lowest, column.highest};
            RC_ASSERT(reduced == expected);
        },
        20);
}

TEST(History, KeepsTheLatestSamplesAndAtMostAPageMore) {
    constexpr std::size_t kCapacity = 5000;
    History history(kCapacity);
    for (std::size_t count = 1; count <= 20'000; ++count) {
        history.add({Instant(static_cast<int>(count) * 1s), static_cast<double>(count)});
        ASSERT_GE(history.size(), std::min(count, kCapacity));
        ASSERT_LE(history.size(), kCapacity + 4096);
        ASSERT_EQ(history.at(0).value, static_cast<double>(count - history.size() + 1));
        ASSERT_EQ(history.sampleAt(kNever)->value, static_cast<double>(count));
    }
}

TEST(History, AFailedReadIsAGapAndNeverAZero) {
    History history;
    for (const auto& [time, value] : {std::pair(1s, std::optional(5.0)), {2s, 6.0}, {3s, std::nullopt}, {4s, 7.0}})
        history.add({Instant(time), value});
    const auto columns = history.reduce({}, Instant(5s), 100);
    ASSERT_EQ(columns.size(), 3U);
    EXPECT_TRUE(columns[1].joinsPrevious);
    EXPECT_FALSE(columns[2].joinsPrevious);
    EXPECT_EQ(history.sampleAt(Instant(3500ms))->value, std::nullopt);
    EXPECT_EQ(history.extremes(), std::pair(5.0, 7.0));
}

} // namespace rtulab::test
