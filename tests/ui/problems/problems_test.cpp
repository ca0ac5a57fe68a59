#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/problems/problems_panel.h"

#include <gmock/gmock.h>

namespace rtulab::test {
namespace {

class ProblemRows : public User {
protected:
    bool allGo() const {
        return eventually([&] { return rows("Problems") == 0; });
    }
};

TEST_F(ProblemRows, WrongFloatsAreOneRowWhoseButtonFixesThem) {
    const NullModem cable;
    startSlave(RTULAB_CLI, {"serve", QString::fromStdString(cable.right.path()), "--quiet", "--set",
                            "holding:0=0x199A,0x4366,0x6666,0x4086"});
    window->openFile(file("meter.csv", "name,address,type\nVoltage,0,f32\nCurrent,2,f32\n").toStdString());
    click("Import");
    connectTo(cable.left.path());
    click("Poll");
    shortcut("Ctrl+2");
    ASSERT_TRUE(lists("Problems", "right as CDAB|Master, slave 1 meter|2|Use CDAB|"));
    clickCell("Problems", 0, ui::ProblemsPanel::FixColumn);
    EXPECT_TRUE(lists("Points", "Voltage|230.1|"));
    EXPECT_TRUE(allGo());
}

TEST_F(ProblemRows, ASilentDeviceIsCountedLeadsToTheScanAndLinksToTheManual) {
    const Pty device;
    click("Read a device");
    click("Connection settings…");
    type("Timeout (ms)", "20\n");
    connectTo(device.path());
    click("Poll");
    shortcut("Ctrl+2");
    ASSERT_TRUE(eventually([&] { return look("Problems", 0, ui::ProblemsPanel::Count).number > 1.0; }));
    EXPECT_EQ(rows("Problems"), 1);
    clickCell("Problems", 0, ui::ProblemsPanel::FixColumn);
    EXPECT_TRUE(control("Find")->hasFocus());
    clickCell("Problems", 0, ui::ProblemsPanel::HelpColumn);
    EXPECT_EQ(find<QTextBrowser>("Manual")->textCursor().block().text(), "No reply");
}

TEST_F(ProblemRows, MissingAddressesAreAddedFromTheirRow) {
    const Pty master;
    click("Emulate");
    click("A sensor");
    connectTo(master.path());
    master.write(frame("01 03 0032 0001"));
    EXPECT_EQ(master.read(5), frame("01 83 02"));
    shortcut("Ctrl+2");
    ASSERT_TRUE(lists("Problems", "Add the addresses"));
    clickCell("Problems", 0, ui::ProblemsPanel::FixColumn);
    EXPECT_TRUE(allGo());
    master.write(frame("01 03 0032 0001"));
    EXPECT_EQ(master.read(7), readReply(1, {0}));
}

} // namespace

} // namespace rtulab::test
