#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/registers/register_model.h"

#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;
using RawColumn = ui::RegisterModel::Column;

const QString kServed = "Registers served";

class RawValues : public User {
protected:
    RawValues() {
        click("Emulate");
        click("An empty device");
        openTab("Registers");
        type("Wire address", "100");
        type("Count", "4");
        click("Add range");
        EXPECT_TRUE(shows(kServed, 3, RawColumn::Reference, "40104"));
    }
};

TEST_F(RawValues, AnswersMbpollWithEditedValuesAndShowsItsWrites) {
    const NullModem cable;
    type("Slave address", "9\n");
    connectTo(cable.left.path());
    editCell(kServed, 1, RawColumn::Hex, "00D7");
    const QStringList mbpoll =
        ("-m rtu -a 9 -P none -o 10 -0 -1 -r 101 " + QString::fromStdString(cable.right.path())).split(' ');
    EXPECT_THAT(runProgram("mbpoll", mbpoll), HasSubstr("[101]: \t215"));
    runProgram("mbpoll", mbpoll + QStringList{"480"});
    EXPECT_TRUE(shows(kServed, 1, RawColumn::Unsigned, "480"));
    EXPECT_EQ(cell(kServed, 1, RawColumn::StatusColumn), "read 1×, written 1×");
}

TEST_F(RawValues, ABadValueIsRefusedWithTheRange) {
    editCell(kServed, 0, RawColumn::Unsigned, "65536");
    EXPECT_TRUE(says("to 65535"));
    EXPECT_TRUE(shows(kServed, 0, RawColumn::Unsigned, "0"));
}

TEST_F(RawValues, FillsPastesAndRemovesInBulk) {
    clickCell(kServed, 0, RawColumn::ValueColumn);
    clickCell(kServed, 3, RawColumn::ValueColumn, Qt::ShiftModifier);
    typeKeys("7");
    shortcut("Ctrl+Return");
    EXPECT_TRUE(shows(kServed, 0, RawColumn::Unsigned, "7"));
    EXPECT_TRUE(shows(kServed, 3, RawColumn::Unsigned, "7"));
    clickCell(kServed, 2, RawColumn::ValueColumn);
    QApplication::clipboard()->setText("1\n2\n3");
    shortcut("Ctrl+V");
    EXPECT_TRUE(says("Nothing was changed"));
    click("OK");
    QApplication::clipboard()->setText("1\r\n0x10\r\n");
    shortcut("Ctrl+V");
    click("Set the values");
    EXPECT_TRUE(shows(kServed, 3, RawColumn::Unsigned, "16"));
    click("Remove");
    EXPECT_TRUE(shows(kServed, 2, RawColumn::Unsigned, "16"));
}

} // namespace rtulab::test
