#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/session/preferences.h"
#include "ui/widgets/colours.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;
using Saving = User;

TEST_F(Saving, AWorkspaceThatCouldNotBeSavedIsStillUnsaved) {
    click("Try the demo");
    click("Add point");
    QFile::link("/dev/full", file("full.rtulab"));
    pick("File", "Save");
    giveFile(file("full.rtulab"), Replacing::Yes);
    EXPECT_TRUE(says("No space left"));
    EXPECT_TRUE(window->isWindowModified());
}

TEST_F(Saving, AMapExportedOverAnotherKeepsThatAndSaysSo) {
    click("Try the demo");
    pick("File", "Export the map");
    giveFile(file("vendor.csv", "Name;Register;Notes"), Replacing::Yes);
    EXPECT_TRUE(says("kept as"));
    EXPECT_EQ(contentOf(file("vendor.csv.bak")), "Name;Register;Notes");
    EXPECT_THAT(contentOf(file("vendor.csv")), HasSubstr("Temperature"));
}

TEST_F(Saving, TheOpenWorkspaceCannotBeRecordedOver) {
    click("Try the demo");
    pick("File", "Save");
    giveFile(file("site.rtulab"));
    click("Record");
    giveFile(file("site.rtulab"), Replacing::Yes);
    EXPECT_TRUE(says("is the workspace"));
}

TEST_F(Saving, OpeningACaptureLeavesALiveBusAndItsTrafficAlone) {
    const Pty bus;
    click("Listen");
    connectTo(bus.path());
    bus.write(frame("2A 03 0000 0001") + readReply(0x2A, {1}));
    ASSERT_TRUE(lists("Traffic", "2A 03 02"));
    window->openFile(RTULAB_FIXTURES "/capture-v1.pcapng");
    ASSERT_TRUE(says("recorded at 9600"));
    EXPECT_TRUE(says("Monitor: listening"));
    goTo("Monitor");
    EXPECT_TRUE(lists("Traffic", "2A 03 02"));
}

TEST_F(Saving, AllThatTheWindowRemembersIsInTheFoldersThatItWasGiven) {
    click("Try the demo");
    click("Add point");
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
    click("Listen");
    EXPECT_EQ(find<QComboBox>("Port")->currentText(), "/tmp/rtulab-monitor");
    EXPECT_EQ(find<QComboBox>("Baud rate")->currentText(), "2400");
    click("Recover it");
    EXPECT_TRUE(lists("Points", "Pressure"));
}

} // namespace rtulab::test
