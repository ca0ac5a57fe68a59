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

TEST_F(DeviceLogsTest, AFileWithOtherColumnsIsLeftAndNoNumberedOneIsTaken) {
    ASSERT_TRUE(saveFile(file("log.csv"), "time,Other\n") && saveFile(file("log-2.csv"), "time,Level\n"));
    runAll();
    ASSERT_TRUE(pollsAgain(polled));
    const std::string used = runtime.logs().pathOf(polled.devices[0].id).value();
    EXPECT_THAT(readFile(used).value(), HasSubstr(",11\n"));
    EXPECT_EQ(readFile(file("log.csv")).value() + readFile(file("log-2.csv")).value(), "time,Other\ntime,Level\n");

    ASSERT_TRUE(document.save(file("site.rtulab")) && document.open(file("site.rtulab")));
    const DeviceId reopened = document.workspace().buses[0].devices[0].id;
    ASSERT_TRUE(runtime.logs().open(reopened));
    EXPECT_EQ(runtime.logs().pathOf(reopened), used);
}

TEST_F(DeviceLogsTest, AnotherAddressOrPortTakesANewPartThatIsSavedAndUndoneWithIt) {
    const DeviceId device = polled.devices[0].id;
    ASSERT_TRUE(saveFile(file("log-2.csv"), "time,Level\n"));
    runAll();
    ASSERT_TRUE(gets("log.csv", ",11\n"));
    ASSERT_TRUE(document.editDevice(device, "address", [](Device& edited) { edited.slave = SlaveId{7}; }));
    EXPECT_EQ(runtime.logs().pathOf(device), file("log-3.csv"));
    document.undo();
    EXPECT_EQ(runtime.logs().pathOf(device), file("log.csv"));

    ASSERT_TRUE(document.editBus(polled.id, "port", [](Bus& bus) { bus.connection.endpoint = VirtualBus{"b"}; }));
    ASSERT_TRUE(document.save(file("site.rtulab")) && document.open(file("site.rtulab")));
    EXPECT_EQ(runtime.logs().pathOf(document.workspace().buses[0].devices[0].id), file("log-3.csv"));
}

TEST_F(DeviceLogsTest, ALogBesideTheWorkspaceIsSavedWithARelativePath) {
    ASSERT_TRUE(runtime.logs().start(polled.devices[0].id, {file("other.csv")}) && document.save(file("site.rtulab")));
    EXPECT_THAT(readFile(file("site.rtulab")).value(), HasSubstr(R"("file": "other.csv")"));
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
    EXPECT_TRUE(runtime.logs().hasFailed(polled.devices[0].id));

    ASSERT_TRUE(QFile::remove(folder.filePath("log.csv")));
    master(polled).stopPolling();
    master(polled).startPolling();
    EXPECT_TRUE(gets("log.csv", ",11\n"));
}

} // namespace rtulab::test
