#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/points/points_model.h"

#include <QTest>
#include <QtWidgets>

namespace rtulab::test {
using testing::HasSubstr;
using Column = ui::PointsModel::Column;

class Devices : public User {
protected:
    void importMeter() {
        openTab("Devices");
        pick("Add device", "Import a map");
        giveFile(
            file("Meter.csv",
                 "Register;Name;Type;Factor;Unit\n40001;<b>Set</b>;UINT16;10;V\n40002;Total;UINT32;1;\nsoon;x;;;\n"));
        ASSERT_TRUE(says("Points: 2. Rows skipped: 1."));
        EXPECT_THAT(find<QPlainTextEdit>("Assumptions and skipped rows")->toPlainText().toStdString(),
                    HasSubstr("Skipped line 4"));
        choose("Role of column 4", "Divisor");
        click("Import");
    }
};

TEST_F(Devices, ImportAMapFixAnOrderChangeASetpointSaveAndReopen) {
    const NullModem cable;
    startLibmodbusSlave(cable.right.path());
    connectTo(cable.left.path());
    importMeter();
    type("Slave address", "17\n");
    click("Poll");
    ASSERT_TRUE(shows("Points", 0, Column::ValueColumn, "100.0 V"));

    clickCell("Points", 1, Column::AddressColumn);
    click("Try types…");
    clickCell("Readings", 2, 1);
    EXPECT_TRUE(shows("Points", 1, Column::ValueColumn, std::to_string(1002 * 65536 + 1001)));
    editCell("Points", 0, Column::ValueColumn, "7000");
    EXPECT_TRUE(says("holds 0 to 6553.5 V"));
    editCell("Points", 0, Column::ValueColumn, "230.1");
    EXPECT_TRUE(says("Wrote 230.1 V to <b>Set</b>, and read it back."));

    pick("File", "Save");
    giveFile(file("plant.rtulab"));
    EXPECT_FALSE(window->isWindowModified());
    openWindow();
    window->openFile(file("plant.rtulab").toStdString());
    EXPECT_EQ(cell("Points", 1, Column::Type), "u32 CDAB");
    EXPECT_TRUE(says("Not connected"));
    EXPECT_EQ(rows("Traffic"), 0);
    click("Read");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "230.1 V"));
}

TEST_F(Devices, PointEditsAreCheckedUndoneAndRedone) {
    openTab("Devices");
    click("Add point…");
    type("Name", "Flow");
    type("Reference", "365536");
    type("Type", "f32");
    click("Apply");
    EXPECT_TRUE(says("runs past the last address"));
    type("Wire address", "0x10");
    click("Apply");
    EXPECT_THAT(table("Points"), HasSubstr("Flow|16|30017|f32|"));
    clickCell("Points", 0, Column::AddressColumn);
    click("Remove points");
    pick("Edit", "Undo");
    EXPECT_EQ(rows("Points"), 1);
    pick("Edit", "Redo");
    EXPECT_EQ(rows("Points"), 0);
}

TEST_F(Devices, UnsavedWorkThatCannotBeCopiedAsideIsTold) {
    folders.recovery = "/dev/null/recovery";
    openWindow();
    importMeter();
    EXPECT_TRUE(says("The recovery file cannot be written"));
}

TEST_F(Devices, UnsavedWorkPromptsAndOutlivesAKill) {
    importMeter();
    pick("File", "New");
    click("Cancel");
    program->document.writeRecoveryFile();
    openWindow();
    click("Recover it");
    EXPECT_EQ(rows("Points"), 2);
    window->close();
    click("Discard");
    ASSERT_TRUE(eventually([&] { return !window->isVisible(); }));
    openWindow();
    EXPECT_THAT(labels(), testing::Not(HasSubstr("unsaved work")));
}

TEST_F(Devices, ADroppedWorkspaceFromANewerVersionIsRefused) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(file("new.rtulab", R"({"format": "rtulab-workspace", "version": 99})"))});
    QDragEnterEvent enter({200, 9}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent drop({200, 9}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(window, &enter);
    QApplication::sendEvent(window, &drop);
    EXPECT_TRUE(says("from a newer RTU Lab"));
}

TEST_F(Devices, TheLastPortIsRemembered) {
    const Pty device;
    choose("Baud rate", "9600");
    connectTo(device.path());
    openWindow();
    EXPECT_EQ(find<QComboBox>("Port")->currentText().toStdString(), device.path());
    EXPECT_EQ(find<QComboBox>("Baud rate")->currentText(), "9600");
}

TEST_F(Devices, AnyFunctionIsSentFromOneForm) {
    click("Try the demo");
    openTab("Any function");
    type("Slave", "17");
    choose("Function", "08");
    type("Data", "0xA537");
    click("Send");
    EXPECT_TRUE(lists("Traffic", "← in|" + toHex(frame("11 08 0000 A537"))));
    click("Identify the slave");
    EXPECT_TRUE(says("Vendor name: RTU Lab"));
}

} // namespace rtulab::test
