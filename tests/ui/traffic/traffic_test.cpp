#include "tests/support/frames.h"
#include "tests/ui/user.h"
#include "ui/inspector/byte_boxes.h"
#include "ui/session/traffic_model.h"
#include "ui/traffic/traffic_panel.h"

#include <QAbstractItemModelTester>
#include <QTest>
#include <gmock/gmock.h>
#include <string>

namespace rtulab::test {
using testing::HasSubstr;

class Traffic : public User {
protected:
    Traffic() { click("Listen"); }

    void arrive(int exchanges, Byte slave = 17) {
        Record request = recordOfFrame(withCrc({slave, 3, 0, 107, 0, 2}), Side::Request);
        Record reply = recordOfFrame(readReply(slave, {555, 7}), Side::Reply);
        reply.request = request.message();
        for (; exchanges > 0; --exchanges)
            model().append({request, reply});
        QTest::qWait(1);
    }
    ui::TrafficModel& model() { return dynamic_cast<ui::TrafficModel&>(*find<QTableView>("Traffic")->model()); }
};

TEST_F(Traffic, IsLiveUnlessScrolledUpAndSaysWhich) {
    QScrollBar* bar = find<QTableView>("Traffic")->verticalScrollBar();
    arrive(30);
    ASSERT_TRUE(eventually([&] { return bar->value() > 0 && bar->value() == bar->maximum(); }));
    QTest::keyClick(bar, Qt::Key_Home);
    const int before = bar->maximum();
    arrive(5);
    ASSERT_TRUE(eventually([&] { return bar->maximum() > before; }));
    EXPECT_EQ(bar->value(), 0);
    click("Pinned");
    EXPECT_EQ(bar->value(), bar->maximum());
    EXPECT_TRUE(control("Live")->isVisible());
}

TEST_F(Traffic, HasARowForEachTransactionOrFrameAndCopiesAllSelectedOnes) {
    arrive(3);
    EXPECT_EQ(rows("Traffic"), 3);
    choose("Rows of the traffic", "Frames");
    EXPECT_EQ(rows("Traffic"), 6);
    pick("More traffic actions", "Seconds from");
    clickCell("Traffic", 0, 0);
    clickCell("Traffic", 1, 0, Qt::ShiftModifier);
    shortcut("Ctrl+C");
    EXPECT_THAT(QApplication::clipboard()->text().toStdString(),
                testing::AllOf(testing::StartsWith("0.000\t← in\t" + toHex(frame("11 03 006B 0002")) + "\tok"),
                               HasSubstr(toHex(readReply(17, {555, 7})))));
    click("Clear");
    EXPECT_EQ(rows("Traffic"), 0);
}

TEST_F(Traffic, PinnedRowsStayInPlaceWhileOldOnesAreDropped) {
    model().setCapacity(RecordStore::kCapacity / 100);
    auto* view = window->findChild<ui::TrafficPanel*>()->findChild<QTableView*>();
    delete view->findChild<QAbstractItemModelTester*>();
    ui::TrafficModel& traffic = dynamic_cast<ui::TrafficModel&>(*view->model());
    const auto add = [&, next = Word{}]() mutable {
        Records records;
        for (int count = 0; count < 500; ++count)
            records.push_back(recordOfFrame(readReply(1, {next++}), Side::Reply));
        traffic.append(records);
        QApplication::processEvents();
    };
    auto arrival = add;
    while (traffic.dropped() == 0)
        arrival();
    QTest::keyClick(view->verticalScrollBar(), Qt::Key_PageUp);
    const auto topRow = [&] {
        return traffic.index(view->rowAt(0), ui::TrafficModel::BytesColumn).data().toString().toStdString();
    };
    const std::string before = topRow();
    for (const auto dropped = traffic.dropped(); traffic.dropped() == dropped;)
        arrival();
    EXPECT_EQ(topRow(), before);
}

TEST_F(Traffic, TellsWhenThePortWasConnectedAndClosed) {
    connectTo("virtual-bus");
    click("Disconnect");
    EXPECT_TRUE(shows("Traffic", 1, ui::TrafficModel::Meaning, "Disconnected"));
    EXPECT_EQ(cell("Traffic", 0, ui::TrafficModel::Meaning), "Connected");
}

TEST_F(Traffic, TheInspectorShowsEveryByteOfTheLongestFrame) {
    model().append({recordOfFrame(readReply(1, Words(125)), Side::Reply)});
    clickCell("Traffic", 0, 0);
    auto* boxes = find<ui::ByteBoxes>("Bytes of the frame");
    EXPECT_TRUE(eventually([&] { return boxes->visibleRegion().boundingRect().contains(boxes->boxOf(254)); }));
}

TEST_F(Traffic, FiltersBySlaveFunctionAddressBytesAndErrors) {
    arrive(2);
    arrive(1, 5);
    model().append({recordOfFrame(frame("05 86 02"), Side::Reply)});
    for (const auto& [name, text, count] : {std::tuple("Filter by slave", "5", 2),
                                            {"Filter by function", "06", 1},
                                            {"Filter by address", "108", 3},
                                            {"Filter by address", "109", 0},
                                            {"Filter by bytes", "02 2B", 3}}) {
        type(name, text);
        EXPECT_TRUE(eventually([&, wanted = count] { return rows("Traffic") == wanted; })) << name;
        type(name, "");
    }
    click("Errors only");
    EXPECT_TRUE(eventually([&] { return rows("Traffic") == 1; }));
}

TEST_F(Traffic, TheInspectorLinksBytesAndFieldsBothWays) {
    arrive(1);
    clickCell("Traffic", 0, 0);
    auto* boxes = find<ui::ByteBoxes>("Bytes of the frame");
    auto* tree = find<QTreeWidget>("Fields of the frame");
    QTest::mouseClick(boxes, Qt::LeftButton, {}, boxes->boxOf(6).center());
    EXPECT_EQ(tree->currentItem()->text(0), "Address 108");
    EXPECT_TRUE(says("manuals call 40109"));
    clickCell("Fields of the frame", 4, 1);
    EXPECT_EQ(boxes->highlighted(), (std::pair<std::size_t, std::size_t>(7, 2)));
}

} // namespace rtulab::test
