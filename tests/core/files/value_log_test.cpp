#include "core/files/save_file.h"
#include "core/files/text_file.h"
#include "core/files/value_log.h"
#include "tests/support/frames.h"

#include <QDir>
#include <QTemporaryDir>
#include <gmock/gmock.h>

namespace rtulab::test {
using testing::MatchesRegex;

class ValueLogFile : public testing::Test {
protected:
    const QTemporaryDir folder;
    const std::string path = folder.filePath("log.csv").toStdString();
    const Points points{{.name = "=Volts", .unit = "V"}, {.name = "Model"}, {.name = "Lost"}};
    const std::vector<std::optional<Value>> results{{-230.1}, {"@SUM(A1)"}, {}};
    const Duration time = 1'900'000'000s;
};

TEST_F(ValueLogFile, NumbersStayNumbersTextStaysTextAndAFailureIsEmpty) {
    ASSERT_TRUE(ValueLog::open({path, false, true}, points, time)->add(results, time));
    EXPECT_THAT(
        *readFile(path),
        MatchesRegex("time;'=Volts \\(V\\);Model;Lost\n2030-03-1[78]T..:..:40.000[+-]..:..;-230,1;'@SUM\\(A1\\);\n"));
}

TEST_F(ValueLogFile, IsContinuedOnlyIfItsColumnsMatch) {
    ASSERT_TRUE(saveFile(path, "time,'=Volts (V),Model,Lost\r\ncut off"));
    ASSERT_TRUE(ValueLog::open({path}, points, time)->add(results, time));
    const std::string continued = *readFile(path);
    EXPECT_THAT(continued, MatchesRegex("time.*\ncut off\n2030.*,-230.1,.*\n"));
    EXPECT_THAT(refusal(ValueLog::open({path}, {points[0]}, time)), testing::HasSubstr("other columns"));
    EXPECT_EQ(readFile(path), continued);
}

TEST_F(ValueLogFile, ForExcelHasAByteOrderMarkAndPlainTimes) {
    ASSERT_TRUE(ValueLog::open({.path = path, .semicolons = true, .forExcel = true}, points, time)->add(results, time));
    EXPECT_THAT(*readFile(path), testing::StartsWith("\xEF\xBB\xBFtime;"));
    EXPECT_THAT(*readFile(path), testing::ContainsRegex("\n2030-03-1[78] ..:..:40,000;-230,1;"));
}

TEST_F(ValueLogFile, IsContinuedInTheFormThatItHas) {
    for (const bool first : {false, true}) {
        const std::string own = path + std::to_string(static_cast<int>(first));
        ASSERT_TRUE(ValueLog::open({own, false, first, first}, points, time)->add(results, time));
        const std::string before = *readFile(own);
        ValueLog log = ValueLog::open({own, false, !first, !first}, points, time).value();
        EXPECT_THAT(log.remark(), testing::HasSubstr(first ? "times for Excel" : "ISO times"));
        ASSERT_TRUE(log.add(results, time));
        EXPECT_EQ(readFile(own), before + before.substr(before.find('\n') + 1));
    }
}

TEST_F(ValueLogFile, CannotBeReplacedWhileItRunsAndStartsAfreshIfDeleted) {
    {
        ValueLog log = ValueLog::open({path}, points, time).value();
        ASSERT_TRUE(log.add(results, time));
        const std::string first = *readFile(path);
        EXPECT_THAT(refusal(saveFile(path, "other")), testing::HasSubstr("is logging or recording to it"));
        ASSERT_TRUE(QFile::remove(QString::fromStdString(path)) && log.add(results, time));
        EXPECT_EQ(readFile(path), first);
    }
    EXPECT_TRUE(saveFile(path, "other"));
}

TEST_F(ValueLogFile, CanStartAfreshEachDay) {
    ValueLog log = ValueLog::open({path, true}, points, time).value();
    for (const Duration later : {0h, 0h, 24h})
        ASSERT_TRUE(log.add(results, time + later));
    EXPECT_EQ(QDir(folder.path()).entryList({"log-2030-03-??.csv"}).size(), 2);
}

} // namespace rtulab::test
