#include "core/files/text_file.h"
#include "tests/core/runtime/runtime_rig.h"

#include <QFile>

namespace rtulab::test {

using testing::HasSubstr;

class DeviceLogsTest : public RuntimeRig {
protected:
    DeviceLogsTest() : polled(add(Role::Master, "a")) {
        add(Role::Slave, "a", "11");
        EXPECT_TRUE(document.save(file("site.rtulab")));
        EXPECT_TRUE(
            document.editDevice(polled.devices[0].id, "log", [](Device& device) { device.polling.log = {"log.csv"}; }));
    }
    bool gets(const char* name, const char* text) {
        return runUntil([&] { return contains(readFile(file(name)).value_or(""), text); });
    }

    Bus polled;
};

TEST_F(DeviceLogsTest, ALogIsMadeBesideTheWorkspaceByItsFirstRow) {
    ASSERT_TRUE(document.save(file("site.rtulab")) && document.open(file("site.rtulab")));
    EXPECT_FALSE(QFile::exists(folder.filePath("log.csv")));
    runAll();
    EXPECT_TRUE(gets("log.csv", ",11\n"));
}

TEST_F(DeviceLogsTest, AFileWithOtherColumnsIsLeftAndTheSameNumberedOneIsContinued) {
    ASSERT_TRUE(saveFile(file("log.csv"), "time,Other\n") && saveFile(file("log-2.csv"), "time,Level\nearlier,5\n"));
    runAll();
    EXPECT_TRUE(gets("log-2.csv", ",11\n") && gets("log-2.csv", "earlier,5"));
    EXPECT_EQ(readFile(file("log.csv")).value(), "time,Other\n");
}

TEST_F(DeviceLogsTest, UndoingALogStopsItAndSaysSo) {
    std::string said;
    QObject::connect(&runtime.logs(), &DeviceLogs::notice,
                     [&](DeviceId, DeviceLogs::Importance, const std::string& text) { said = text; });
    runAll();
    ASSERT_TRUE(gets("log.csv", ",11\n"));
    document.undo();
    const std::string before = readFile(file("log.csv")).value();
    ASSERT_TRUE(pollsAgain(polled));
    EXPECT_EQ(readFile(file("log.csv")).value(), before);
    EXPECT_THAT(said, HasSubstr("log.csv has stopped"));
}

TEST_F(DeviceLogsTest, ALogThatCannotBeWrittenFailsOnceAndPollingGoesOn) {
    ASSERT_TRUE(QFile::link("/dev/full", folder.filePath("log.csv")));
    std::vector<std::string> failures;
    QObject::connect(&runtime.logs(), &DeviceLogs::failed,
                     [&](const Error& error) { failures.push_back(error.message()); });
    runAll();
    ASSERT_TRUE(pollsAgain(polled, 5));
    EXPECT_THAT(failures, testing::ElementsAre(HasSubstr("No space left")));
    EXPECT_EQ(runtime.logs().pathOf(polled.devices[0].id), std::nullopt);
}

} // namespace rtulab::test
