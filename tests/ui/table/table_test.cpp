#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/points/points_model.h"
#include "ui/table/cell_view.h"

#include <QTest>
#include <gmock/gmock.h>
#include <string>

namespace rtulab::test {
namespace {

using testing::HasSubstr;
using PointColumn = ui::PointsModel::Column;

/// A polled device on a line that the test answers by hand.
class Tables : public User {
protected:
    Tables() {
        window->openFile(
            file("plant.csv",
                 "name,table,address,type,scale,unit,access,labels\nPump 10,holding,0,u16,0.1,bar,rw,\n=pump "
                 "2,holding,1,i16,,K,rw,\nMode,holding,2,u16,,,rw,0=Off; "
                 "1=Auto\nHours,holding,3,u16,,h,r,\nHeater,coil,0,bool,,,rw,\n")
                .toStdString());
        click("Import");
        // The test answers by hand, however slow the machine is.
        click("Connection settings…");
        type("Timeout (ms)", "30000\n");
        connectTo(device.path());
        click("Read");
        device.read(8);
        device.write(frame("01 01 01 00"));
        device.read(8);
        device.write(readReply(1, {125, 0xFFFB, 1, 900}));
        EXPECT_TRUE(shows("Points", 3, PointColumn::ValueColumn, "900"));
    }

    /// Expects that write, confirms it, and answers the reading back.
    void acceptWrite(const Bytes& request, const Bytes& readBack) {
        Bytes heard;
        ASSERT_TRUE(eventually([&] {
            append(heard, device.readAvailable(0s));
            return heard.size() >= request.size();
        }));
        EXPECT_EQ(heard, request);
        device.write(request);
        device.read(8);
        device.write(readBack);
    }
    std::string names() const {
        std::string all;
        for (int row = 0; row < rows("Points"); ++row)
            all += cell("Points", row, PointColumn::Name) + ";";
        return all;
    }
    static std::string clipboard() { return QApplication::clipboard()->text().toStdString(); }
    void paste(const char* text) {
        QApplication::clipboard()->setText(text);
        shortcut("Ctrl+V");
    }
    void clickHeading(int column) {
        QHeaderView* header = find<QTableView>("Points")->horizontalHeader();
        QTest::mouseClick(header->viewport(), Qt::LeftButton, {}, {header->sectionViewportPosition(column) + 20, 5});
    }

    const Pty device;
};

TEST_F(Tables, CopyGivesEverySelectedCellAndNoFormula) {
    clickCell("Points", 3, PointColumn::Unit);
    clickCell("Points", 0, PointColumn::ValueColumn, Qt::ShiftModifier);
    shortcut("Ctrl+C");
    EXPECT_EQ(clipboard(), "12.5\tbar\n-5\tK\n1\t\n900\th");
    clickCell("Points", 1, PointColumn::Unit);
    shortcut("Ctrl+Shift+C");
    EXPECT_EQ(clipboard(), "Name\tValue\tUnit\tRef.\tAddress\tType\tStatus\n'=pump 2\t-5\tK\t40002\t1\ti16\t");
}

TEST_F(Tables, AValueThatFailedIsNotCopiedAsIfItWerePresent) {
    click("Read");
    device.read(8);
    device.write(frame("01 01 01 00"));
    device.read(8);
    device.write(frame("01 83 04"));
    ASSERT_TRUE(shows("Points", 0, PointColumn::StatusColumn, "Exception 04"));
    EXPECT_EQ(cell("Points", 4, PointColumn::StatusColumn), "");
    clickCell("Points", 0, PointColumn::ValueColumn);
    clickCell("Points", 0, PointColumn::Unit, Qt::ShiftModifier);
    shortcut("Ctrl+C");
    EXPECT_EQ(clipboard(), "\tbar");
}

TEST_F(Tables, PastedValuesAreListedAndWrittenOnlyOnConsent) {
    clickCell("Points", 0, PointColumn::ValueColumn);
    paste("20\n-7\n");
    EXPECT_EQ(table("Values to write"), "Pump 10|40001|12.5 bar|20.0 bar|\n=pump 2|40002|-5 K|-7 K|\n");
    pressKey(Qt::Key_Return);
    EXPECT_EQ(QApplication::activeModalWidget(), nullptr);
    paste("30\n-7\n");
    click("Write the values");
    acceptWrite(frame("01 06 0000 012C"), readReply(1, {300}));
    acceptWrite(frame("01 06 0001 FFF9"), readReply(1, {0xFFF9}));
    EXPECT_TRUE(says("Wrote 2 values, and read them back"));
}

TEST_F(Tables, EnterWithNothingTypedWritesNothing) {
    clickCell("Points", 0, PointColumn::ValueColumn);
    pressKey(Qt::Key_Return);
    pressKey(Qt::Key_Return);
    typeKeys("12.5");
    pressKey(Qt::Key_Return);
    acceptWrite(frame("01 06 0000 007D"), readReply(1, {125}));
    ASSERT_TRUE(says("Wrote 12.5 bar"));
    openTab("Writes");
    EXPECT_EQ(rows("Writes"), 1);
}

TEST_F(Tables, FewerDecimalsHideNothingOfACopyOrAWrite) {
    clickCell("Points", 0, PointColumn::ValueColumn);
    type("Decimals", "0\n");
    clickCell("Points", 0, PointColumn::ValueColumn);
    shortcut("Ctrl+C");
    EXPECT_EQ(clipboard(), "12.5");
    paste("12.34");
    EXPECT_EQ(table("Values to write"), "Pump 10|40001|12.5 bar|12.3 bar|\n");
    click("Write the values");
    acceptWrite(frame("01 06 0000 007B"), readReply(1, {123}));
    openTab("Writes");
    EXPECT_TRUE(lists("Writes", "|12.5 bar|12.3 bar|"));
}

TEST_F(Tables, RowsThatArePastedBackWithNewNamesWriteNothing) {
    clickCell("Points", 1, PointColumn::Unit);
    pressKey(Qt::Key_Home);
    paste("Outside\t-5\tK\t40002\t1\ti16\t");
    EXPECT_EQ(QApplication::activeModalWidget(), nullptr);
    EXPECT_EQ(cell("Points", 1, PointColumn::Name), "Outside");
}

TEST_F(Tables, RowsUnderHeadingsAreOfferedAsNewPoints) {
    clickCell("Points", 0, PointColumn::Unit);
    paste("Name\tAddress\nLevel\t7\n");
    click("Import");
    EXPECT_EQ(cell("Points", 5, PointColumn::Name), "Level");
}

TEST_F(Tables, TheFirstFailedWriteStopsTheRest) {
    clickCell("Points", 0, PointColumn::ValueColumn);
    paste("30\n-7\n0");
    click("Write the values");
    device.read(8);
    device.write(frame("01 86 04"));
    EXPECT_TRUE(says("Written before it: 0. Not tried: 2."));
    EXPECT_TRUE(device.readAvailable(0s).empty());
}

TEST_F(Tables, APasteWithOneBadCellWritesNothing) {
    clickCell("Points", 0, PointColumn::ValueColumn);
    paste("30\nmuch");
    EXPECT_TRUE(says("Nothing was written"));
    paste("1\n2\n1\n4");
    EXPECT_TRUE(says("in row 4 cannot be edited"));
    click("OK");
    EXPECT_EQ(rows("Traffic"), 3);
}

TEST_F(Tables, ASortedAndFilteredTableWritesToTheRowThatIsShown) {
    clickHeading(PointColumn::ValueColumn);
    EXPECT_EQ(names(), "=pump 2;Heater;Mode;Pump 10;Hours;");
    clickHeading(PointColumn::ValueColumn);
    type("Filter points", "PUMP");
    EXPECT_EQ(names(), "Pump 10;=pump 2;");
    editCell("Points", 1, PointColumn::ValueColumn, "999");
    acceptWrite(frame("01 06 0001 03E7"), readReply(1, {999}));
    ASSERT_TRUE(shows("Points", 1, PointColumn::ValueColumn, "999"));
    type("Filter points", "nothing");
    EXPECT_TRUE(says("No row matches"));
}

TEST_F(Tables, NamesSortAsPeopleCount) {
    clickCell("Points", 1, PointColumn::Unit);
    pressKey(Qt::Key_Home);
    typeKeys("pump 2");
    pressKey(Qt::Key_Return);
    clickHeading(PointColumn::Name);
    EXPECT_EQ(names(), "Heater;Hours;Mode;pump 2;Pump 10;");
}

TEST_F(Tables, OnlyAClickOnTheSwitchItselfWritesACoil) {
    clickCell("Points", 4, PointColumn::ValueColumn);
    clickControl("Points", 4, PointColumn::ValueColumn);
    acceptWrite(frame("01 05 0000 FF00"), frame("01 01 01 01"));
    EXPECT_TRUE(shows("Points", 4, PointColumn::ValueColumn, "on"));
    openTab("Writes");
    EXPECT_EQ(rows("Writes"), 1);
}

TEST_F(Tables, ALabelledValueIsChosenFromAList) {
    clickCell("Points", 2, PointColumn::ValueColumn);
    shortcut("F2");
    pickFromPopup("Off");
    acceptWrite(frame("01 06 0002 0000"), readReply(1, {0}));
    EXPECT_TRUE(shows("Points", 2, PointColumn::ValueColumn, "Off"));
    EXPECT_EQ(look("Points", 0, PointColumn::ValueColumn).kind, ui::CellView::Kind::Field);
    EXPECT_EQ(look("Points", 3, PointColumn::ValueColumn).kind, ui::CellView::Kind::Text);
}

TEST_F(Tables, ATypeGoesToAllSelectedRowsAsOneEdit) {
    clickCell("Points", 0, PointColumn::Type);
    clickCell("Points", 2, PointColumn::Type, Qt::ShiftModifier);
    shortcut("F2");
    pickFromPopup("bcd16");
    for (int row = 0; row < 4; ++row)
        EXPECT_EQ(cell("Points", row, PointColumn::Type), row < 3 ? "bcd16" : "u16");
    shortcut("Ctrl+Z");
    EXPECT_EQ(cell("Points", 1, PointColumn::Type), "i16");
}

TEST_F(Tables, TheContextMenuOffersWhatAppliesAndChosenColumnsAreRemembered) {
    clickCell("Points", 3, PointColumn::Unit);
    QContextMenuEvent event(QContextMenuEvent::Keyboard, {}, {});
    QApplication::sendEvent(control("Points"), &event);
    pickFromPopup("Remove");
    EXPECT_EQ(rows("Points"), 4);
    pick("Edit", "Choose columns");
    pickFromPopup("Scale");
    openWindow();
    click("Try the demo");
    EXPECT_FALSE(find<QTableView>("Points")->isColumnHidden(PointColumn::Scale));
    EXPECT_TRUE(find<QTableView>("Points")->isColumnHidden(PointColumn::Offset));
}

} // namespace

} // namespace rtulab::test
