#include "tests/ui/user.h"
#include "ui/points/points_model.h"

#include <gmock/gmock.h>
#include <string>

namespace rtulab::test {
using testing::HasSubstr;

class Logging : public User {
protected:
    Logging() {
        click("Try the demo");
        pick("Device", "Device settings");
        type("Poll every (ms)", "20");
        click("Apply");
        click("Log");
        click("Choose the file…");
        giveFile(log);
    }

    static testing::AssertionResult grows(const QString& path) {
        const std::string before = contentOf(path);
        return testing::AssertionResult(eventually([&] { return contentOf(path).size() > before.size() + 200; }));
    }

    const QString log = file("log.csv");
};

TEST_F(Logging, ANewLogIsForExcel) {
    ASSERT_TRUE(grows(log));
    EXPECT_THAT(contentOf(log), testing::ContainsRegex("^\xEF\xBB\xBFtime,Temperature \\(°C\\)[^\n]*\n20..-..-.. ..:"));
}

TEST_F(Logging, GoesOnWhenAPointIsRenamed) {
    clickCell("Points", 0, ui::PointsModel::AddressColumn);
    pick("Device", "Edit in the");
    type("Name", "Supply air\n");
    EXPECT_TRUE(says("keeps the names that it began with"));
    EXPECT_TRUE(grows(log));
}

TEST_F(Logging, MovesToANewFileWhenItsColumnsChange) {
    const QString taken = file("log-2.csv", "other");
    clickCell("Points", 0, ui::PointsModel::AddressColumn);
    shortcut("Del");
    EXPECT_TRUE(says("logging goes on in"));
    EXPECT_TRUE(grows(file("log-3.csv")));
    EXPECT_THAT(contentOf(file("log-3.csv")), HasSubstr("time,Humidity"));
    EXPECT_EQ(contentOf(taken), "other");
}

TEST_F(Logging, StaysWithItsDeviceBesideAnotherAtTheSameAddress) {
    goTo("Master");
    type("Address of the new device", "17");
    pick("Add device", "Profile: relay-board");
    EXPECT_TRUE(control("Log")->isVisible());
    goTo("Master/17 Demo sensor");
    type("Slave address", "2\n");
    type("Slave address", "17\n");
    EXPECT_TRUE(grows(file("log-3.csv")));
    EXPECT_THAT(contentOf(file("log-3.csv")), HasSubstr("time,Temperature"));
}

TEST_F(Logging, ShowsInEveryViewAndGoesOnWhenItsTabIsClosed) {
    shortcut("Ctrl+W");
    goTo("Learn");
    EXPECT_TRUE(says("log.csv logging"));
    EXPECT_TRUE(grows(log));
}

TEST_F(Logging, SaysWhenItGetsNoRowsOrHasStopped) {
    click("Stop");
    EXPECT_TRUE(says("log.csv waits for polling"));
    pick("Device", "Remove this device");
    click("Remove the device");
    EXPECT_TRUE(says("has stopped"));
}

TEST_F(Logging, GoesOnAfterACheck) {
    pick("Tools", "Check a slave");
    type("Slave", "17");
    click("Check");
    EXPECT_TRUE(says("Polling and logging on this bus pause"));
    ASSERT_TRUE(eventually([&] { return find<QProgressBar>("Progress")->text() == "10 of 10 rules; failed: 0"; }))
        << table("Rules");
    EXPECT_TRUE(grows(log));
}

TEST_F(Logging, ItsFileCannotBeSavedOver) {
    ASSERT_TRUE(grows(log));
    pick("File", "Export the map");
    giveFile(log, Replacing::Yes);
    EXPECT_TRUE(says("is a log that is being written"));
    EXPECT_TRUE(grows(log));
}

} // namespace rtulab::test
