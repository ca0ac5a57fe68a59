#include "tests/ui/user.h"
#include "ui/points/points_model.h"

#include <QTest>
#include <QtWidgets>

namespace rtulab::test {
using testing::HasSubstr;
using Column = ui::PointsModel::Column;
using Emulator = User;

TEST_F(Emulator, AValueTypedOnTheSlavePageShowsOnTheMasterPageUntilReleased) {
    click("Try the demo");
    goTo("Slave");
    ASSERT_TRUE(lists("Points", "read "));
    editCell("Points", 0, Column::ValueColumn, "-5.5");
    EXPECT_TRUE(shows("Points", 0, Column::StatusColumn, "Held"));
    goTo("Master");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "-5.5 °C"));
    EXPECT_THAT(table("Traffic"), HasSubstr("11 03 00 00 00 04 46 99"));
    goTo("Slave");
    click("Release");
    EXPECT_TRUE(shows("Points", 0, Column::StatusColumn, "sine"));
}

TEST_F(Emulator, InTheDemoEachFaultShowsTheMastersDiagnosis) {
    click("Try the demo");
    int row = 0;
    for (const char* diagnosis :
         {"No reply", "Late reply", "One bit flipped", "CRC bytes are swapped", "Cut short", "Stray bytes",
          "Came in pieces", "Another slave answered", "Wrong size", "Exception 04"}) {
        goTo("Slave");
        openTab("Faults");
        if (row > 0)
            clickCell("Faults", row - 1, 0);
        clickCell("Faults", row, 0);
        EXPECT_EQ(find<QTableView>("Faults")->currentIndex().row(), row++);
        goTo("Master");
        click("Clear");
        EXPECT_TRUE(lists("Traffic", diagnosis));
    }
}

TEST_F(Emulator, AGeneratorIsEditedWithAPreview) {
    goTo("Slave");
    click("Add point…");
    choose("Kind of value", "Ramp");
    type("Lowest", "500");
    EXPECT_TRUE(says("MAX in"));
    type("Highest", "500");
    EXPECT_TRUE(says("from 500 to 500"));
    click("Apply");
    EXPECT_TRUE(shows("Points", 0, Column::ValueColumn, "500"));
}

TEST_F(Emulator, DevicesPassBetweenThePagesAndAreCopiedAcrossABus) {
    click("Try the demo");
    ASSERT_TRUE(shows("Points", 3, Column::ValueColumn, "Running"));
    click("Stop");
    pick("Device", "Emulate it");
    EXPECT_TRUE(shows("Points", 2, Column::ValueColumn, "101"));
    EXPECT_EQ(cell("Points", 2, Column::StatusColumn), "");
    pick("Device", "Settings");
    type("Add copies at", "1-17");
    click("Apply");
    EXPECT_TRUE(says("already has the address 17"));
    type("Add copies at", "1-16,19-247");
    click("Apply");
    EXPECT_EQ(rows("Emulated devices"), 247);
    pick("Device", "Poll it");
    click("Read");
    EXPECT_EQ(find<QLineEdit>("Slave address")->text(), "247");
    EXPECT_TRUE(shows("Points", 3, Column::ValueColumn, "Running"));
}

} // namespace rtulab::test
