#include "tests/ui/user.h"
#include "ui/points/points_model.h"

#include <QTest>
#include <QtWidgets>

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
    EXPECT_EQ(table("Pages"), "North|\nSouth|\nNorth rig|\nSouth rig|\nScan|\nLearn|\n");
    EXPECT_EQ(rows("Traffic"), 0);
    pick("Bus", "Start all");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "11"));
    goTo("South");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "22"));
    EXPECT_FALSE(window->isWindowModified());
    pick("Bus", "Stop all");
    EXPECT_TRUE(says("Not connected"));
}

TEST_F(Buses, ABusIsAddedAndRenamedByKeyboard) {
    hands = Hands::KeyboardAlone;
    pick("Bus", "Add a master");
    pick("Bus", "Rename");
    typeKeys("Slave");
    pressKey(Qt::Key_Return);
    EXPECT_TRUE(says("already has the name"));
    type("Name", "Roof <b>&\n");
    EXPECT_EQ(cell("Pages", 3, 0), "Roof <b>&");
    EXPECT_EQ(find<QListWidget>("Pages")->currentRow(), 3);
    EXPECT_TRUE(window->isWindowModified());
}

TEST_F(Buses, RemovingARunningBusAsksAndUndoBringsItBack) {
    openSite();
    pick("Bus", "Start all");
    ASSERT_TRUE(shows("Points", 0, Column::ValueColumn, "11"));
    pick("Bus", "Remove");
    click("Remove the bus");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "22"));
    pick("Edit", "Undo remove a bus");
    EXPECT_EQ(find<QListWidget>("Pages")->currentItem()->text(), "North");
    EXPECT_TRUE(says("Not connected"));
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Buses, TheWindowWorksWithNoBusAtAll) {
    for (int bus = 0; bus < 3; ++bus)
        pick("Bus", "Remove");
    EXPECT_TRUE(says("Scanning needs a master bus"));
    window->openFile(RTULAB_FIXTURES "/capture-v1.pcapng");
    EXPECT_TRUE(says("Showing "));
    EXPECT_EQ(cell("Pages", 0, 0), "Monitor");
}

TEST_F(Buses, ASurveyRunsOnTheChosenBusAndKeepsItsOwnCounters) {
    openSite();
    pick("Bus", "Start all");
    goTo("Scan");
    choose("Bus to scan", "South");
    openTab("Survey");
    type("To", "5");
    click("Survey");
    ASSERT_TRUE(eventually([&] { return find<QProgressBar>("Progress")->text().startsWith("Done"); }));
    EXPECT_TRUE(eventually([&] { return !contains(labels(), "Errors 0"); }));
    EXPECT_TRUE(lists("Traffic", "01 03 02 00 16"));
    goTo("South");
    EXPECT_THAT(labels(), HasSubstr("Errors 0"));
    const int before = rows("Traffic");
    EXPECT_TRUE(eventually([&] { return rows("Traffic") > before + 4; }));
}

TEST_F(Buses, AQuickReadEditIsUnsavedWorkThatCanBeUndone) {
    type("Count", "125");
    EXPECT_TRUE(window->isWindowModified());
    window->close();
    EXPECT_TRUE(says("Save the changes"));
    pressKey(Qt::Key_Escape);
    goTo("Learn");
    pick("Edit", "Undo change the quick read");
    EXPECT_EQ(find<QLineEdit>("Count")->text(), "10");
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Buses, PollingOnThePortThatIsOnlyOfferedShowsAsPolling) {
    // As the first port of the list does, it stands in the box without having been typed.
    find<QComboBox>("Port")->setEditText("virtual-bus");
    QTest::mouseClick(control("Poll"), Qt::LeftButton);
    EXPECT_TRUE(lists("Traffic", "01 03 00 00"));
    EXPECT_TRUE(find<QPushButton>("Stop")->isChecked());
}

TEST_F(Buses, ABusThatWaitsForItsPortShowsOnEveryPage) {
    openSite();
    type("Port", file("unplugged"));
    pick("Bus", "Start all");
    goTo("Learn");
    EXPECT_TRUE(says("⚠ North is waiting for its port"));
    EXPECT_THAT(find<QListWidget>("Pages")->item(1)->toolTip().toStdString(), HasSubstr("South is connected"));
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
    click("Log to CSV…");
    pressKey(Qt::Key_Return);
    giveFile(file("north.csv"));
    ASSERT_TRUE(says("● Logging"));
    pick("File", "Save");
    window->close();
    EXPECT_TRUE(says("stops the logs"));
    click("Stop logging");
    EXPECT_TRUE(eventually([&] { return !window->isVisible(); }));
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
    goTo("Slave");
    editCell("Points", 0, Column::ValueColumn, "33.3");
    program->document.writeRecoveryFile();
    openWindow();
    click("Recover it");
    EXPECT_EQ(window->windowTitle(), "plant.rtulab[*]");
    EXPECT_TRUE(window->isWindowModified());
    goTo("Slave");
    EXPECT_TRUE(shows("Points", 0, Column::StatusColumn, "Held"));
    EXPECT_EQ(cell("Points", 0, Column::ValueColumn), "33.3 °C");
}

TEST_F(Buses, SavingOverAFirstReleaseWorkspaceSaysWhereItWasKept) {
    const std::string old = contentOf(RTULAB_FIXTURES "/workspace-v1.rtulab");
    window->openFile(file("old.rtulab", old.c_str()).toStdString());
    pick("File", "Save");
    EXPECT_TRUE(says("old.rtulab.bak"));
    EXPECT_EQ(contentOf(file("old.rtulab.bak")), old);
}

} // namespace rtulab::test
