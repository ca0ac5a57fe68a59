#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/points/points_model.h"

#include <QTest>
#include <array>
#include <gmock/gmock.h>
#include <string>

namespace rtulab::test {

using testing::HasSubstr;
using Column = ui::PointsModel::Column;

class Buses : public User {
protected:
    /// Two masters and two slaves on two virtual buses, all with a device at address 1.
    void openSite() {
        QJsonArray buses;
        for (const auto& [name, role, wire, value] : {std::array{"North", "master", "n", ""},
                                                      {"South", "master", "s", ""},
                                                      {"North rig", "slave", "n", "11"},
                                                      {"South rig", "slave", "s", "22"}}) {
            const QJsonObject point{{"name", "Level"}, {"value", value}};
            buses << QJsonObject{
                {"name", name},
                {"role", role},
                {"connection", QJsonObject{{"port", QString("virtual-bus:") + wire}}},
                {"devices",
                 QJsonArray{QJsonObject{{"name", "Tank"}, {"interval_ms", 50}, {"points", QJsonArray{point}}}}}};
        }
        const QJsonObject site{{"format", "rtulab-workspace"}, {"version", 2}, {"buses", buses}};
        window->openFile(file("site.rtulab", QJsonDocument(site).toJson()).toStdString());
    }
};

TEST_F(Buses, EachBusOfAWorkspaceHasAPageWithItsOwnValues) {
    openSite();
    EXPECT_THAT(table("Workspace"), HasSubstr("North|\n1 Tank|\nSouth|\n1 Tank|\nNorth rig|"));
    EXPECT_EQ(rows("Traffic"), 0);
    pick("Bus", "Start all");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "11"));
    goTo("South/1 Tank");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "22"));
    EXPECT_FALSE(window->isWindowModified());
    pick("Bus", "Stop all");
    EXPECT_TRUE(says("North: not connected"));
}

TEST_F(Buses, ABusIsAddedAndRenamedByKeyboard) {
    hands = Hands::KeyboardAlone;
    pick("Bus", "Add a slave");
    pick("Bus", "Add a master");
    pick("Bus", "Rename");
    typeKeys("Slave");
    pressKey(Qt::Key_Return);
    EXPECT_TRUE(says("already has the name"));
    type("Name", "Roof <b>&\n");
    EXPECT_EQ(find<QTreeWidget>("Workspace")->currentItem()->text(0), "Roof <b>&");
    EXPECT_TRUE(says("Roof <b>&&: not connected"));
}

TEST_F(Buses, RemovingARunningBusAsksAndUndoBringsItBack) {
    openSite();
    pick("Bus", "Start all");
    ASSERT_TRUE(shows("Points", 0, Column::ValueColumn, "11"));
    pick("Bus", "Remove");
    click("Remove the bus");
    goTo("South/1 Tank");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "22"));
    pick("Edit", "Undo removing a bus");
    EXPECT_EQ(find<QTreeWidget>("Workspace")->currentItem()->text(0), "North");
    EXPECT_TRUE(says("North: not connected"));
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Buses, EveryViewOfABusGoesWithItWhileItRuns) {
    click("Try the demo");
    for (const char* item : {"Find a device", "Send any", "Read a device", "Listen"})
        pick("Tools", item);
    for (const char* bus : {"Master", "Slave", "Monitor"}) {
        goTo(bus);
        pick("Bus", "Remove");
        if (QApplication::activeModalWidget() != nullptr)
            click("Remove the bus");
    }
    EXPECT_EQ(table("Workspace"), "Home|\nAdd a bus…|\nTrend|\nLearn|\n");
    for (int bus = 0; bus < 3; ++bus)
        pick("Edit", "Undo");
    goTo("Master/17 Demo sensor");
    EXPECT_EQ(rows("Points"), 4);
}

TEST_F(Buses, ABuiltInPortIsNeverChosenUnasked) {
    ports = {{file("built-in").toStdString(), "Serial port"}};
    click("Read a device");
    EXPECT_EQ(find<QComboBox>("Port")->currentText(), "");
    click("Read");
    EXPECT_TRUE(says("Master: port unusable"));
    EXPECT_EQ(program->document.workspace().buses[0].connection.portName(), "");
}

TEST_F(Buses, HomeListsAnAdapterOnceItIsPluggedIn) {
    const Pty device;
    plugIn(device.path());
    ASSERT_TRUE(lists("Adapters", "FT232R (0403:6001)"));
    clickCell("Adapters", 0, 2);
    click("Read");
    EXPECT_EQ(device.read(8), frame("01 03 0000 000A"));
}

TEST_F(Buses, ASurveyRunsOnTheChosenBusAndKeepsItsOwnCounters) {
    openSite();
    pick("Bus", "Start all");
    goTo("South");
    pick("Tools", "Survey");
    type("To", "5");
    click("Survey");
    ASSERT_TRUE(eventually([&] { return find<QProgressBar>("Progress")->text().startsWith("Done"); }));
    EXPECT_TRUE(eventually([&] { return !contains(labels(), "Errors 0"); }));
    EXPECT_TRUE(lists("Traffic", "01 03 02 00 16"));
    goTo("South/1 Tank");
    EXPECT_TRUE(says("Errors 0"));
    const int before = rows("Traffic");
    EXPECT_TRUE(eventually([&] { return rows("Traffic") > before + 4; }));
}

TEST_F(Buses, AnUndoShowsTheViewThatItChanges) {
    click("Read a device");
    type("Count", "125");
    pressKey(Qt::Key_Tab);
    EXPECT_FALSE(window->isWindowModified());
    goTo("Learn");
    pick("Edit", "Undo changing a register view");
    EXPECT_EQ(find<QLineEdit>("Count")->text(), "10");
}

TEST_F(Buses, PollingOnThePortThatIsOnlyOfferedShowsAsPolling) {
    click("Read a device");
    // As an adapter that is plugged in later does, it stands in the box without having been typed.
    find<QComboBox>("Port")->setEditText("virtual-bus");
    QTest::mouseClick(control("Poll"), Qt::LeftButton);
    EXPECT_TRUE(lists("Traffic", "01 03 00 00"));
    EXPECT_TRUE(control("Stop")->isVisible());
}

TEST_F(Buses, ABusThatWaitsForItsPortShowsOnEveryPage) {
    openSite();
    type("Port", file("unplugged"));
    pick("Bus", "Start all");
    goTo("Learn");
    EXPECT_TRUE(says("North: waiting for the port"));
    EXPECT_TRUE(says("South: polling"));
    click("1 problem");
    EXPECT_TRUE(lists("Problems", "Waiting for the port|North|"));
}

TEST_F(Buses, CtrlZUndoesAnAddressWhileItsFieldHasTheFocus) {
    openSite();
    type("Slave address", "7\n");
    ASSERT_TRUE(window->isWindowModified());
    QTest::keyClick(focused(), Qt::Key_Z, Qt::ControlModifier);
    EXPECT_EQ(find<QLineEdit>("Slave address")->text(), "1");
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Buses, LeavingAWorkspaceThatIsLoggingAsksFirst) {
    openSite();
    click("Log");
    pressKey(Qt::Key_Return);
    giveFile(file("north.csv"));
    ASSERT_TRUE(says("north.csv logging"));
    pick("File", "Save");
    window->close();
    EXPECT_TRUE(says("stops the logs"));
    click("Stop them");
    EXPECT_TRUE(eventually([&] { return !window->isVisible(); }));
}

TEST_F(Buses, AnUndoThatLiftsTheWriteLockSaysSo) {
    openSite();
    shortcut("Ctrl+L");
    shortcut("Ctrl+Z");
    EXPECT_TRUE(says("Undone: switching the write lock. The write lock of North is now off."));
}

TEST_F(Buses, KeysAfterAClickInTheTreeDoNotReachTheTable) {
    openSite();
    clickCell("Points", 0, Column::ValueColumn);
    goTo("South/1 Tank");
    goTo("North/1 Tank");
    shortcut("Del");
    EXPECT_TRUE(says("1 Tank was removed"));
    EXPECT_TRUE(program->document.workspace().buses[0].devices.empty());
}

TEST_F(Buses, AHostWithNoKindOfPortGetsAHint) {
    click("Read a device");
    type("Port", "127.0.0.1:1\n");
    EXPECT_TRUE(says("Type tcp://127.0.0.1:1 for Modbus TCP"));
}

TEST_F(Buses, ALineSettingCanBeUndone) {
    openSite();
    choose("Baud rate", "2400");
    EXPECT_TRUE(window->isWindowModified());
    pick("Edit", "Undo");
    EXPECT_EQ(find<QComboBox>("Baud rate")->currentText(), "19200");
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Buses, AHeldValueAndTheFilesNameOutliveAKill) {
    click("Try the demo");
    pick("File", "Save");
    giveFile(file("plant.rtulab"));
    goTo("Slave/17 Demo sensor");
    editCell("Points", 0, Column::ValueColumn, "33.3");
    program->document.writeRecoveryFile();
    openWindow();
    click("Recover it");
    EXPECT_EQ(window->windowTitle(), "plant.rtulab[*]");
    EXPECT_TRUE(window->isWindowModified());
    goTo("Slave/17 Demo sensor");
    EXPECT_TRUE(shows("Points", 0, Column::StatusColumn, "Held"));
    EXPECT_EQ(cell("Points", 0, Column::ValueColumn), "33.3");
}

TEST_F(Buses, SavingOverAFirstReleaseWorkspaceSaysWhereItWasKept) {
    const std::string old = contentOf(RTULAB_FIXTURES "/workspace-v1.rtulab");
    window->openFile(file("old.rtulab", old.c_str()).toStdString());
    pick("File", "Save");
    EXPECT_TRUE(says("old.rtulab.bak"));
    EXPECT_EQ(contentOf(file("old.rtulab.bak")), old);
}

} // namespace rtulab::test
