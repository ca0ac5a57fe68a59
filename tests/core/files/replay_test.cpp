#include "core/files/maps/replay_columns.h"

#include "core/files/save_file.h"
#include "tests/support/frames.h"

#include <QTemporaryDir>
#include <gmock/gmock.h>

namespace rtulab::test {
using testing::ElementsAre;
using testing::HasSubstr;

class Replay : public testing::Test {
protected:
    Result<Points> load(std::string_view csv, const std::vector<std::string>& calls) const {
        EXPECT_TRUE(saveFile(folder.filePath("log.csv").toStdString(), csv));
        Points points;
        for (const std::string& call : calls)
            points.push_back({.name = call, .served = "replay(" + call + ")"});
        return loadReplays(points, folder.path().toStdString()).map([&] { return points; });
    }

    const QTemporaryDir folder;
};

TEST_F(Replay, FindsEachColumnByNameUnitOrNumberBelowATitle) {
    const Points points =
        load("Site A,\nVolts (V),Amps (A) (rms),7\n1,2,3\n,5,6\n", {"log.csv,volts", "log.csv,Amps (A)", "log.csv,7"})
            .value();
    EXPECT_THAT(*points[0].replayed, ElementsAre(1));
    EXPECT_THAT(*points[1].replayed, ElementsAre(2, 5));
    EXPECT_THAT(*points[2].replayed, ElementsAre(3, 6));
    EXPECT_THAT(*load("10;20,5;0\n30;40\n", {"log.csv,2"})->at(0).replayed, ElementsAre(20.5, 40));
}

TEST_F(Replay, ReadsAColumnOnceHoweverItIsSpelled) {
    const Points points = load("a,b\n1,2\n", {"log.csv,b", "./log.csv,B", "././log.csv,b"}).value();
    EXPECT_EQ(points[0].replayed, points[1].replayed);
    EXPECT_EQ(points[0].replayed, points[2].replayed);
}

TEST_F(Replay, BlamesOnlyTheColumnAtFault) {
    EXPECT_TRUE(load("a,b\n1,x\n", {"log.csv,a"}));
    EXPECT_THAT(refusal(load("a,b\n1,x\n", {"log.csv,a", "log.csv,b"})),
                HasSubstr("\"log.csv,b\" cannot be replayed. Line 2"));
    EXPECT_THAT(refusal(load("a,b\n1,2\n", {"log.csv,c"})), HasSubstr("no column \"c\""));
    EXPECT_THAT(refusal(load("a\n1\n", {"none.csv,a"})), HasSubstr("cannot be opened"));
}

} // namespace rtulab::test
