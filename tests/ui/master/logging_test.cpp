#include "tests/ui/user.h"
#include "ui/points/points_model.h"

#include <QtWidgets>

namespace rtulab::test {
using testing::HasSubstr;

class Logging : public User {
protected:
    Logging() {
        click("Try the demo");
        pick("Device", "Settings");
        type("Poll every (ms)", "20");
        click("Apply");
        click("Log to CSV…");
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
    click("Edit point");
    type("Name", "Supply air\n");
    EXPECT_TRUE(says("keeps the names that it began with"));
    EXPECT_TRUE(grows(log));
}

TEST_F(Logging, MovesToANewFileWhenItsColumnsChange) {
    const QString taken = file("log-2.csv", "other");
    clickCell("Points", 0, ui::PointsModel::AddressColumn);
    click("Remove points");
    EXPECT_TRUE(says("logging goes on in"));
    EXPECT_TRUE(grows(file("log-3.csv")));
    EXPECT_THAT(contentOf(file("log-3.csv")), HasSubstr("time,Humidity"));
    EXPECT_EQ(contentOf(taken), "other");
}

TEST_F(Logging, StaysWithItsDeviceBesideAnotherAtTheSameAddress) {
    pick("Add device", "Profile: relay-board");
    type("Slave address", "17\n");
    EXPECT_TRUE(control("Log to CSV…")->isEnabled());
    control("Polled devices")->setFocus();
    pressKey(Qt::Key_Home);
    type("Slave address", "2\n");
    type("Slave address", "17\n");
    EXPECT_TRUE(grows(file("log-3.csv")));
    EXPECT_THAT(contentOf(file("log-3.csv")), HasSubstr("time,Temperature"));
}

TEST_F(Logging, ShowsOnEveryPageWhereAStrayKeyChangesNoSetting) {
    find<QLineEdit>("Slave address")->setFocus();
    pick("View", "Scan");
    EXPECT_TRUE(says("● Logging"));
    EXPECT_EQ(focused()->accessibleName(), "Pages");
}

TEST_F(Logging, SaysWhenItGetsNoRowsOrHasStopped) {
    click("Stop");
    EXPECT_TRUE(says("gets no rows"));
    pick("Device", "Remove");
    EXPECT_TRUE(says("has stopped"));
}

TEST_F(Logging, GoesOnAfterACheck) {
    goTo("Scan");
    openTab("Check");
    type("Slave", "17");
    click("Check");
    goTo("Master");
    EXPECT_TRUE(says("The Scan page is using the bus"));
    goTo("Scan");
    ASSERT_TRUE(eventually([&] { return find<QProgressBar>("Progress")->text() == "10 of 10 rules; failed: 0"; }))
        << table("Rules");
    EXPECT_TRUE(grows(log));
}

TEST_F(Logging, ItsFileCannotBeSavedOver) {
    ASSERT_TRUE(grows(log));
    pick("Map", "Export");
    giveFile(log, Replacing::Yes);
    EXPECT_TRUE(says("is a log that is being written"));
    EXPECT_TRUE(grows(log));
}

} // namespace rtulab::test
