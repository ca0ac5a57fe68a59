#include "core/runtime/master_bus.h"
#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/connection/port_box.h"
#include "ui/registers/register_model.h"
#include "ui/widgets/icons.h"

#include <QTest>
#include <gmock/gmock.h>
#include <memory>

namespace rtulab::test {
using testing::HasSubstr;
using RawColumn = ui::RegisterModel::Column;

class Registers : public User {
protected:
    Registers() { click("Read a device"); }
    /// For a test that answers by hand, however slow the machine is.
    void allowSlowAnswers() {
        click("Connection settings…");
        type("Timeout (ms)", "30000\n");
    }
    /// The cell of the grid for the register that many after the first.
    static constexpr int at(int offset) { return ui::RegisterModel::kGridStart + offset; }
};

const QString kRegisters = "Registers read";

TEST_F(Registers, ShowsTheRequestAsItIsTypedAndRefusesBadCounts) {
    type("Slave", "17");
    type("Reference", "30108");
    type("Count", "3");
    EXPECT_TRUE(says(toHex(frame("11 04 006B 0003"))));
    type("Count", "126");
    EXPECT_TRUE(says("from 1 to 125"));
    EXPECT_TRUE(eventually([&] { return !control("Read")->isEnabled(); }));
    type("Count", "2");
    type("Wire address", "0xFFFF");
    EXPECT_TRUE(says("run past the last address"));
}

TEST_F(Registers, ReadsAndWritesALibmodbusSlave) {
    const NullModem cable;
    startLibmodbusSlave(cable.right.path());
    connectTo(cable.left.path());
    type("Slave", "17");
    click("Read");
    ASSERT_TRUE(lists(kRegisters, "40001|0|1000|1001|1002|"));
    click("List");
    ASSERT_TRUE(lists(kRegisters, "40003|1002|u16|2|03EA|1002|1002|0000 0011 1110 1010||"));
    EXPECT_TRUE(lists("Traffic", "|17|Read 40001–40010|ok|"));
    editCell(kRegisters, 2, RawColumn::Signed, "-2");
    EXPECT_TRUE(says("and read it back"));
    EXPECT_EQ(cell(kRegisters, 2, RawColumn::Hex), "FFFE");
    EXPECT_TRUE(says("Requests 3"));

    click("Disconnect");
    ASSERT_TRUE(says("Master: not connected"));
    EXPECT_TRUE(says("and read it back"));
    const NullModem otherCable;
    connectTo(otherCable.left.path());
    EXPECT_THAT(labels(), testing::Not(testing::HasSubstr("and read it back")));
}

TEST_F(Registers, AFailedValueLooksSoAndNamesItsCause) {
    const Pty device;
    connectTo(device.path());
    click("List");
    type("Count", "1");
    click("Poll");
    device.read(8);
    device.write(readReply(1, {215}));
    ASSERT_TRUE(shows(kRegisters, 0, RawColumn::Unsigned, "215"));
    device.read(8);
    device.write(hex("01 03 02 00 D7 1A F8"));
    EXPECT_TRUE(shows(kRegisters, 0, RawColumn::StatusColumn, "CRC bytes are swapped"));
    EXPECT_EQ(cell(kRegisters, 0, RawColumn::Unsigned), "(215)");
    EXPECT_TRUE(says("the low byte must go first"));
    EXPECT_THAT(table("Traffic"), HasSubstr("|damaged|"));
    EXPECT_EQ(QApplication::activeModalWidget(), nullptr);
}

TEST_F(Registers, WritesOnlyOnEnterAsksBeforeABroadcastAndHonoursReadOnly) {
    const Pty device;
    connectTo(device.path());
    type("Slave", "0");
    click("Read");
    device.read(8);
    editCell(kRegisters, 0, at(0), "5", Qt::Key_Tab);
    editCell(kRegisters, 0, at(0), "6");
    click("Cancel");
    click("Write lock");
    editCell(kRegisters, 0, at(0), "7");
    EXPECT_TRUE(says("The write lock is on"));
    click("Write lock");
    editCell(kRegisters, 0, at(0), "8");
    click("Write to all");
    EXPECT_EQ(device.read(8), frame("00 06 0000 0008"));
}

TEST_F(Registers, AMissingPortIsNamedInPlace) {
    type("Port", "/dev/ttyNOPE");
    click("Poll");
    EXPECT_TRUE(says("There is no port /dev/ttyNOPE"));
    EXPECT_FALSE(program->runtime.bus<MasterBus>(program->document.workspace().buses[0].id)->hasPolls());
}

TEST_F(Registers, PollingResumesWhenThePortReturns) {
    const QString link = file("adapter");
    auto device = std::make_unique<Pty>();
    QFile::link(QString::fromStdString(device->path()), link);
    connectTo(link.toStdString());
    type("Count", "1");
    click("Poll");
    device->read(8);
    QFile::remove(link);
    device.reset();
    ASSERT_TRUE(says("Master: waiting for the port"));
    device = std::make_unique<Pty>();
    QFile::link(QString::fromStdString(device->path()), link);
    EXPECT_EQ(device->read(8), frame("01 03 0000 0001"));
    device->write(readReply(1, {7}));
    EXPECT_TRUE(shows(kRegisters, 0, at(0), "7"));
}

TEST_F(Registers, RareSettingsAreCheckedAndApplied) {
    click("Connection settings…");
    type("Timeout (ms)", "0");
    click("Apply");
    EXPECT_TRUE(says("Timeout (ms) must be a number from 1"));
    type("Timeout (ms)", "500");
    choose("CRC order", "Swapped");
    click("Apply");
    type("Count", "4");
    EXPECT_TRUE(says("01 03 00 00 00 04 09 44"));
}

TEST_F(Registers, ANetworkPortHasTransactionIdsAndNoLineSettings) {
    type("Port", "tcp://127.0.0.1:1");
    pressKey(Qt::Key_Tab);
    EXPECT_THROW(control("Baud rate"), std::exception);
    click("Connection settings…");
    for (const char* name : {"CRC order", "Framing", "DTR", "Mode"})
        EXPECT_THROW(control(name), std::exception) << name;
    choose("Transaction ids", "Ignore");
    click("Apply");
    click("Connection settings…");
    EXPECT_EQ(find<QComboBox>("Transaction ids")->currentText(), "Ignore");
}

TEST(PortBox, FollowsHotPluggingAndKeepsWhatWasTyped) {
    PortList ports;
    ui::PortBox box({}, [&] { return ports; });
    box.show();
    box.setEditText("/tmp/mine");
    ports = {{"/dev/ttyUSB0", "FT232R"}};
    ASSERT_TRUE(QTest::qWaitFor([&] { return box.count() == 1; }, 20'000));
    EXPECT_EQ(box.port(), "/tmp/mine");
    box.setCurrentIndex(0);
    EXPECT_EQ(box.port(), "/dev/ttyUSB0");
}

TEST_F(Registers, ARefusedWriteIsNamedAndNoOtherAddressIsAdvised) {
    const Pty device;
    connectTo(device.path());
    type("Count", "1");
    type("Wire address", "2\n");
    device.read(8);
    device.write(readReply(1, {5}));
    ASSERT_TRUE(shows(kRegisters, 0, at(0), "5"));
    editCell(kRegisters, 0, at(0), "7");
    EXPECT_EQ(device.read(8), frame("01 06 0002 0007"));
    device.write(frame("01 86 02"));
    EXPECT_EQ(device.read(8), frame("01 03 0002 0001"));
    device.write(readReply(1, {5}));
    EXPECT_TRUE(says("Writing 7 to holding 2 failed. Exception 02, illegal data address. This address can be read"));
    EXPECT_THAT(labels(), testing::Not(HasSubstr("Try address")));
}

TEST_F(Registers, TheRangeChangesWhileItPollsAndNeverHalfTyped) {
    allowSlowAnswers();
    const Pty device;
    connectTo(device.path());
    type("Count", "1");
    type("Interval (ms)", "0");
    click("Poll");
    type("Wire address", "107");
    for (int round = 0; round < 3; ++round) {
        EXPECT_EQ(device.read(8), frame("01 03 0000 0001"));
        device.write(readReply(1, {5}));
    }
    pressKey(Qt::Key_Return);
    // Polls of the old range may still be under way.
    Bytes asked = device.read(8);
    for (; asked == frame("01 03 0000 0001"); asked = device.read(8))
        device.write(readReply(1, {5}));
    EXPECT_EQ(asked, frame("01 03 006B 0001"));
    EXPECT_EQ(cell(kRegisters, 0, at(0)), "–");
    device.write(readReply(1, {9}));
    EXPECT_TRUE(lists(kRegisters, "40108|107|9|"));
}

TEST_F(Registers, ShowAsTakesASelectionOrAllAndNeedsNoNewRead) {
    allowSlowAnswers();
    const Pty device;
    connectTo(device.path());
    type("Count", "5\n");
    device.read(8);
    device.write(readReply(1, {0xFFFE, 0x199A, 0x4366, 0x00AB, 7}));
    ASSERT_TRUE(shows(kRegisters, 0, at(0), "65534"));
    click("i16");
    EXPECT_TRUE(lists(kRegisters, "|-2|6554|17254|171|7|"));
    clickCell(kRegisters, 0, at(1));
    click("f32");
    EXPECT_TRUE(lists(kRegisters, "|-2|230.1||171|7|"));
    EXPECT_TRUE(says("Shown as CDAB"));
    choose("Byte order", "ABCD");
    EXPECT_EQ(look(kRegisters, 0, at(1)).icon, ui::Icon::Warning);
    clickCell(kRegisters, 0, at(3));
    click("hex");
    EXPECT_EQ(cell(kRegisters, 0, at(3)), "00AB");
    clickCell(kRegisters, 0, at(4));
    click("u32");
    EXPECT_TRUE(says("fewer are left"));
    EXPECT_TRUE(device.readAvailable(0s).empty());
}

TEST_F(Registers, EachViewPollsItsOwnRange) {
    pick("Tools", "Try the demo");
    goTo("Master/17 · 40001–40004");
    click("Poll");
    shortcut("Ctrl+G");
    type("Wire address", "3");
    type("Count", "1");
    click("Poll");
    EXPECT_TRUE(lists(kRegisters, "40004|3|1|"));
    pick("Device", "Remove this register view");
    goTo("Master/17 · 40001–40004");
    EXPECT_TRUE(shows(kRegisters, 0, at(3), "1"));
    EXPECT_TRUE(control("Stop")->isVisible());
}

} // namespace rtulab::test
