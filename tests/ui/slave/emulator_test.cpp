#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/points/points_model.h"
#include "ui/table/cell_view.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;
using Column = ui::PointsModel::Column;
using Emulator = User;

TEST_F(Emulator, AValueTypedIntoTheEmulatorReachesTheMasterUntilReleased) {
    click("Try the demo");
    goTo("Slave/17 Demo sensor");
    ASSERT_TRUE(lists("Points", "read "));
    editCell("Points", 0, Column::ValueColumn, "-5.5");
    EXPECT_TRUE(shows("Points", 0, Column::StatusColumn, "Held"));
    goTo("Master/17 Demo sensor");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "-5.5"));
    EXPECT_THAT(table("Traffic"), HasSubstr("11 03 00 00 00 04 46 99"));
    goTo("Slave/17 Demo sensor");
    click("Release");
    EXPECT_TRUE(shows("Points", 0, Column::StatusColumn, "sine"));
}

TEST_F(Emulator, InTheDemoEachFaultShowsTheMastersDiagnosis) {
    click("Try the demo");
    int row = 0;
    ASSERT_TRUE(lists("Traffic", "|ok|"));
    for (const char* diagnosis :
         {"No reply", "Late reply", "One bit flipped", "CRC bytes are swapped", "Cut short", "Stray bytes",
          "Came in pieces", "Another slave answered", "Wrong size", "Exception 04"}) {
        goTo("Slave/17 Demo sensor");
        openTab("Faults");
        if (row > 0)
            clickCell("Faults", row - 1, 0);
        clickCell("Faults", row, 0);
        EXPECT_EQ(find<QTableView>("Faults")->currentIndex().row(), row++);
        goTo("Master/17 Demo sensor");
        pick("Bus", "Clear the traffic");
        EXPECT_TRUE(lists("Traffic", diagnosis));
    }
}

TEST_F(Emulator, AGeneratorIsEditedWithAPreview) {
    click("Emulate");
    click("An empty device");
    click("Add point");
    openTab("Served");
    choose("Kind of value", "Ramp");
    type("Lowest", "500");
    EXPECT_TRUE(says("MAX in"));
    type("Highest", "500");
    EXPECT_TRUE(says("from 500 to 500"));
    click("Serve this");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "500"));
}

TEST_F(Emulator, ASliderSetsAValueWithinItsLimits) {
    click("Emulate");
    click("A sensor");
    clickControl("Points", 1, Column::Adjust, 1);
    EXPECT_TRUE(shows("Points", 1, Column::ValueColumn, "100.0"));
    pressKey(Qt::Key_Minus);
    EXPECT_TRUE(shows("Points", 1, Column::ValueColumn, "98.0"));
    EXPECT_EQ(look("Points", 3, Column::Adjust).kind, ui::CellView::Kind::Text);
    pick("Edit", "Undo setting a value");
    EXPECT_TRUE(shows("Points", 1, Column::StatusColumn, "walk"));
}

TEST_F(Emulator, AMastersWriteStandsOutFromItsReadsAndIsListed) {
    const Pty master;
    click("Emulate");
    click("A sensor");
    connectTo(master.path());
    ASSERT_TRUE(shows("Points", 3, Column::ValueColumn, "Running"));
    master.write(frame("01 03 0002 0001"));
    master.read(7);
    ASSERT_TRUE(shows("Points", 2, Column::StatusColumn, "walk(1005,1021,0.2); read 1×"));
    EXPECT_NE(look("Points", 2, Column::ValueColumn).light, ui::CellView::Light::Written);
    master.write(frame("01 10 0003 0001 02 0002"));
    EXPECT_TRUE(
        eventually([&] { return look("Points", 3, Column::ValueColumn).light == ui::CellView::Light::Written; }));
    openTab("Writes");
    EXPECT_TRUE(lists("Writes", "|Slave|1|Status|Running (1)|Fault (2)|Confirmed|"));
}

TEST_F(Emulator, ThePortListOffersANewVirtualPort) {
    click("Emulate");
    choose("Port", "New virtual port");
    EXPECT_TRUE(std::holds_alternative<VirtualPort>(program->document.workspace().buses[0].connection.endpoint));
}

TEST_F(Emulator, DevicesPassBetweenThePagesAndAreCopiedAcrossABus) {
    click("Try the demo");
    ASSERT_TRUE(shows("Points", 3, Column::ValueColumn, "Running"));
    click("Stop");
    pick("Device", "Clone to emulate");
    EXPECT_TRUE(shows("Points", 2, Column::ValueColumn, "101"));
    EXPECT_EQ(cell("Points", 2, Column::StatusColumn), "");
    pick("Device", "Device settings");
    type("Add copies at", "1-17");
    click("Apply");
    EXPECT_TRUE(says("already has the address 17"));
    type("Add copies at", "1-16,19-247");
    click("Apply");
    goTo("Slave");
    EXPECT_EQ(rows("Devices"), 247);
    goTo("Slave/247 Demo sensor");
    pick("Device", "Clone to poll");
    click("Read");
    EXPECT_EQ(find<QLineEdit>("Slave address")->text(), "247");
    EXPECT_TRUE(shows("Points", 3, Column::ValueColumn, "Running"));
}

} // namespace rtulab::test
