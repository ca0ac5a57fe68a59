#include "tests/support/frames.h"
#include "tests/ui/user.h"
#include "ui/connection/traffic_model.h"
#include "ui/inspector/byte_boxes.h"

#include <QTest>
#include <QtWidgets>

namespace rtulab::test {
using testing::HasSubstr;

class Traffic : public User {
protected:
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

TEST_F(Traffic, FollowsTheTailUnlessScrolledUp) {
    QScrollBar* bar = find<QTableView>("Traffic")->verticalScrollBar();
    arrive(30);
    ASSERT_TRUE(eventually([&] { return bar->value() > 0 && bar->value() == bar->maximum(); }));
    QTest::keyClick(bar, Qt::Key_Home);
    const int before = bar->maximum();
    arrive(5);
    ASSERT_TRUE(eventually([&] { return bar->maximum() > before; }));
    EXPECT_EQ(bar->value(), 0);
}

TEST_F(Traffic, PausesWithoutLosingFramesCopiesAndClears) {
    arrive(1);
    click("Pause");
    arrive(2);
    EXPECT_EQ(rows("Traffic"), 2);
    click("Pause");
    EXPECT_TRUE(eventually([&] { return rows("Traffic") == 6; }));
    clickCell("Traffic", 0, 0);
    pick("More traffic actions", "Copy rows");
    EXPECT_THAT(QApplication::clipboard()->text().toStdString(), HasSubstr(toHex(frame("11 03 006B 0002")) + "\tok"));
    click("Clear");
    EXPECT_EQ(rows("Traffic"), 0);
}

TEST_F(Traffic, FiltersBySlaveFunctionAddressBytesAndErrors) {
    arrive(2);
    arrive(1, 5);
    model().append({recordOfFrame(frame("05 86 02"), Side::Reply)});
    for (const auto& [name, text, count] : {std::tuple("Filter by slave", "5", 3),
                                            {"Filter by function", "06", 1},
                                            {"Filter by address", "108", 6},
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
    clickCell("Traffic", 1, 0);
    auto* boxes = find<ui::ByteBoxes>("Bytes of the frame");
    auto* tree = find<QTreeWidget>("Fields of the frame");
    QTest::mouseClick(boxes, Qt::LeftButton, {}, boxes->boxOf(6).center());
    EXPECT_EQ(tree->currentItem()->text(0), "Address 108");
    EXPECT_TRUE(says("manuals call 40109"));
    clickCell("Fields of the frame", 4, 1);
    EXPECT_EQ(boxes->highlighted(), (std::pair<std::size_t, std::size_t>(7, 2)));
}

} // namespace rtulab::test
