#include "core/learn/lessons.h"
#include "tests/support/frames.h"
#include "tests/ui/user.h"
#include "ui/learn/byte_tiles.h"
#include "ui/learn/waveform_canvas.h"
#include "ui/session/traffic_model.h"

#include <QTest>
#include <gmock/gmock.h>
#include <string>

namespace rtulab::test {
using testing::HasSubstr;

const QString kFields = "Fields of the frame";

class Learn : public User {
protected:
    Learn() { goTo("Learn"); }
    std::string bytes() const { return find<QLineEdit>("Frame bytes")->text().toStdString(); }
};

TEST_F(Learn, FieldsAndBytesFollowEachOther) {
    type("Slave", "5");
    choose("Function", "06");
    type("Address", "0x502");
    type("Value", "1");
    EXPECT_EQ(bytes(), "05 06 05 02 00 01 E8 82");
    type("Frame bytes", "01 03 00 00 00 04 44 09");
    EXPECT_EQ(find<QLineEdit>("Quantity")->text(), "4");
    choose("Kind of frame", "Reply");
    type("Registers", "1, 2, 3, 4");
    EXPECT_TRUE(lists(kFields, "Address 3|4|"));
    choose("Kind of frame", "Exception");
    EXPECT_EQ(bytes(), "01 83 02 C0 F1");
    pick("Copy as", "Python");
    EXPECT_EQ(QApplication::clipboard()->text(), R"(b'\x01\x83\x02\xc0\xf1')");
}

TEST_F(Learn, ABrokenFrameShowsWhatAReceiverConcludes) {
    for (const auto& [action, verdict] : {std::pair("Swap the CRC", "bytes are swapped"),
                                          {"Flip a bit", "Flipping bit"},
                                          {"Cut it short", "stops early"}}) {
        click("Fix the CRC");
        ASSERT_TRUE(says("A receiver accepts"));
        click(action);
        EXPECT_TRUE(says(verdict));
    }
}

TEST_F(Learn, TheSandboxAnswersWithNoConnectionAndLeavesTheWorkspaceAlone) {
    type("Frame bytes", QString::fromStdString(toHex(frame("2A 06 0005 1234"))));
    click("Send");
    type("Frame bytes", QString::fromStdString(toHex(frame("2A 03 0005 0001"))));
    click("Send");
    EXPECT_EQ(bytes(), toHex(readReply(0x2A, {0x1234})));
    EXPECT_TRUE(program->document.workspace().buses.empty());
    EXPECT_FALSE(window->isWindowModified());
}

TEST_F(Learn, SendsOnABusOnlyWhenThatIsChosen) {
    pick("Tools", "Try the demo");
    goTo("Learn");
    type("Start address", "900");
    pick("Send on a bus", "Master, virtual-bus");
    EXPECT_TRUE(lists(kFields, "Exception 02"));
}

TEST_F(Learn, ATileIsTypedInAndABitIsClicked) {
    auto* tiles = find<ui::ByteTiles>("Byte tiles");
    QTest::mouseClick(tiles->viewport(), Qt::LeftButton, {}, tiles->bitOf(5, 0).center());
    EXPECT_EQ(bytes(), "11 03 00 00 00 03 C6 9B");
    EXPECT_TRUE(says("Flipping bit"));
    QTest::mouseClick(tiles->viewport(), Qt::LeftButton, {}, tiles->tileOf(2).center());
    QTest::keyClicks(tiles, "1a2b");
    EXPECT_EQ(bytes(), "11 03 1A 2B 00 03 C6 9B");
    QTest::keyClick(tiles, Qt::Key_7, Qt::AltModifier);
    EXPECT_EQ(bytes(), "11 03 1A 2B 80 03 C6 9B");
}

TEST_F(Learn, PresentsZoomsAndStepsThroughTheLessons) {
    const int height = control("Byte tiles")->height();
    shortcut("F11");
    EXPECT_TRUE(window->isFullScreen());
    EXPECT_THROW(control("Workspace"), std::exception);
    const int presented = control("Byte tiles")->height();
    EXPECT_GT(presented, height);
    shortcut("Ctrl+=");
    EXPECT_TRUE(eventually([&] { return control("Byte tiles")->height() > presented; }));
    shortcut("Ctrl+-");
    EXPECT_TRUE(eventually([&] { return control("Byte tiles")->height() == presented; }));
    click("Next");
    EXPECT_TRUE(says(std::string(lessons()[1].text)));
    click("Back");
    EXPECT_TRUE(says(std::string(lessons()[0].text)));
    pressKey(Qt::Key_Escape);
    EXPECT_FALSE(window->isFullScreen());
}

TEST_F(Learn, AnyTrafficRowOpensHere) {
    pick("Tools", "Try the demo");
    ASSERT_TRUE(shows("Traffic", 1, ui::TrafficModel::ResultColumn, "ok"));
    clickCell("Traffic", 1, 0);
    pick("Tools", "Open the frame");
    EXPECT_TRUE(bytes().starts_with("11 03 08"));
    EXPECT_THAT(table(kFields), HasSubstr("Address 3|"));
}

TEST_F(Learn, TextWithNoFrameSaysSo) {
    openTab("Paste anything");
    type("Pasted text", "nothing here");
    EXPECT_TRUE(says("No Modbus frame was found"));
}

TEST_F(Learn, TheWaveformIsLinkedZoomsAndExports) {
    auto* canvas = find<ui::WaveformCanvas>("Waveform");
    QTest::mouseClick(canvas->viewport(), Qt::LeftButton, {}, {canvas->width() * 83 / 100, 60});
    EXPECT_EQ(find<QTreeWidget>(kFields)->currentItem()->text(0), "CRC");
    EXPECT_TRUE(bytes().starts_with("11 03 04"));
    click("Zoom in");
    click("Zoom in");
    pick("Export", "Export as an SVG");
    giveFile(file("wave.svg"));
    QFile svg(file("wave.svg"));
    ASSERT_TRUE(svg.open(QIODevice::ReadOnly));
    EXPECT_THAT(svg.readAll().toStdString(), testing::AllOf(HasSubstr("Computed, not measured"), HasSubstr(">P<")));
    pick("Export", "Export as a PNG");
    giveFile(file("wave.png"));
    EXPECT_EQ(QImage(file("wave.png")).size(), canvas->viewport()->size() * 2);
}

TEST_F(Learn, EachLessonLoadsItsExample) {
    int position = 0;
    for (const Lesson& lesson : lessons()) {
        choose("Lesson", QString::number(++position));
        EXPECT_TRUE(says(std::string(lesson.text)));
        EXPECT_EQ(bytes(), lesson.startsOnReply ? lesson.reply : lesson.request);
    }
}

} // namespace rtulab::test
