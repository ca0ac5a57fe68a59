#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"

#include <QtWidgets>

namespace rtulab::test {
using testing::HasSubstr;
using Saving = User;

TEST_F(Saving, AWorkspaceThatCouldNotBeSavedIsStillUnsaved) {
    click("Try the demo");
    click("Add point…");
    click("Apply");
    QFile::link("/dev/full", file("full.rtulab"));
    pick("File", "Save");
    giveFile(file("full.rtulab"), Replacing::Yes);
    EXPECT_TRUE(says("No space left"));
    EXPECT_TRUE(window->isWindowModified());
}

TEST_F(Saving, AMapExportedOverAnotherKeepsThatAndSaysSo) {
    click("Try the demo");
    pick("Map", "Export");
    giveFile(file("vendor.csv", "Name;Register;Notes"), Replacing::Yes);
    EXPECT_TRUE(says("kept as"));
    EXPECT_EQ(contentOf(file("vendor.csv.bak")), "Name;Register;Notes");
    EXPECT_THAT(contentOf(file("vendor.csv")), HasSubstr("Temperature"));
}

TEST_F(Saving, TheOpenWorkspaceCannotBeRecordedOver) {
    click("Try the demo");
    pick("File", "Save");
    giveFile(file("site.rtulab"));
    pick("More traffic actions", "Record");
    giveFile(file("site.rtulab"), Replacing::Yes);
    EXPECT_TRUE(says("is the workspace"));
}

TEST_F(Saving, OpeningACaptureAsksAboutUnsavedTraffic) {
    const Pty bus;
    const std::string capture = RTULAB_FIXTURES "/capture-v1.pcapng";
    goTo("Monitor");
    connectTo(bus.path());
    bus.write(frame("2A 03 0000 0001") + readReply(0x2A, {1}));
    ASSERT_TRUE(lists("Traffic", "2A 03 02"));
    window->openFile(capture);
    pressKey(Qt::Key_Escape);
    EXPECT_TRUE(says("● Listening"));
    EXPECT_EQ(rows("Traffic"), 2);

    window->openFile(capture);
    pressKey(Qt::Key_Return);
    giveFile(file("kept.pcapng"));
    ASSERT_TRUE(says("Showing " + capture));
    // What came from a file needs no saving.
    window->openFile(file("kept.pcapng").toStdString());
    EXPECT_TRUE(lists("Traffic", "2A 03 02"));
}

TEST_F(Saving, AllThatTheWindowRemembersIsInTheFoldersThatItWasGiven) {
    click("Try the demo");
    click("Add point…");
    click("Apply");
    pick("View", "Light");
    program->document.writeRecoveryFile();
    program.reset();
    EXPECT_THAT(contentOf(QString::fromStdString(folders.settingsFile)), HasSubstr("theme=light"));
    EXPECT_EQ(QDir(QString::fromStdString(folders.recovery)).entryList({"*.json"}).size(), 1);
    EXPECT_TRUE(QSettings().allKeys().isEmpty());
}

TEST_F(Saving, TheFirstReleasesSettingsAndRecoveryFileOpen) {
    program.reset();
    folders.settingsFile = file("v1.conf", contentOf(RTULAB_FIXTURES "/settings-v1.conf").c_str()).toStdString();
    folders.recovery =
        QFileInfo(file("v1.json", contentOf(RTULAB_FIXTURES "/recovery-v1.json").c_str())).path().toStdString();
    EXPECT_EQ(ui::Preferences(folders).theme(), ui::Theme::Dark);
    EXPECT_EQ(ui::Preferences(folders).recentFiles(), QStringList{"/tmp/site/site.rtulab"});
    openWindow();
    goTo("Monitor");
    EXPECT_EQ(find<QComboBox>("Port")->currentText(), "/tmp/rtulab-monitor");
    EXPECT_EQ(find<QComboBox>("Baud rate")->currentText(), "2400");
    click("Recover it");
    goTo("Master");
    EXPECT_TRUE(lists("Points", "Pressure"));
}

} // namespace rtulab::test
