#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/points/points_model.h"

#include <QTcpServer>
#include <QTest>
#include <QtWidgets>

namespace rtulab::test {
using testing::ContainsRegex;
using Trend = User;

TEST_F(Trend, TheDemoPlotsLogsAndExports) {
    click("Try the demo");
    ASSERT_TRUE(lists("Legend", " °C|"));
    clickCell("Points", 2, ui::PointsModel::Name);
    ASSERT_TRUE(lists("Legend", " hPa|"));
    click("Log to CSV…");
    click("Semicolons and decimal commas");
    click("Choose the file…");
    giveFile(file("log.csv"));
    ASSERT_TRUE(eventually([&] { return contains(contentOf(file("log.csv")), "\n2"); }));
    EXPECT_THAT(contentOf(file("log.csv")), ContainsRegex("time;Temperature \\(°C\\);.*;1\n"));
    click("● Stop logging");

    QTest::keyClick(control("Trend"), Qt::Key_Left);
    EXPECT_TRUE(find<QPushButton>("Pause the trend")->isChecked());
    pick("Export the trend", "CSV");
    giveFile(file("trend.csv"));
    EXPECT_THAT(contentOf(file("trend.csv")), ContainsRegex("Pressure \\(hPa\\)\n2.*,101"));
    pick("Export the trend", "PNG");
    giveFile(file("trend.png"));
    EXPECT_GT(QImage(file("trend.png")).width(), 1000);
}

TEST_F(Trend, OverheardValuesArePlottedAndAFailedReadIsAGap) {
    const Pty bus;
    goTo("Monitor");
    connectTo(bus.path());
    const Bytes request = frame("07 03 0000 0001");
    bus.write(request + readReply(7, {1}));
    ASSERT_TRUE(lists("Values overheard", "40001"));
    clickCell("Values overheard", 0, 0);
    bus.write(request + readReply(7, {9}) + request + readReply(7, {5}));
    EXPECT_TRUE(lists("Legend", "|5|5|9|"));
    bus.write(request + frame("07 83 04"));
    EXPECT_TRUE(lists("Legend", "|–|5|9|"));
}

TEST_F(Trend, AnEmulatedPointIsPlottedAndMarkedBeyondItsLimitsAndServedOverTcp) {
    goTo("Slave");
    pick("Add device", "Profile: energy-meter");
    clickCell("Points", 0, ui::PointsModel::Name);
    ASSERT_TRUE(lists("Points", " V|"));
    editCell("Points", 0, ui::PointsModel::ValueColumn, "260");
    EXPECT_TRUE(lists("Legend", "⚠ 260.0 V"));

    QTcpServer probe;
    probe.listen(QHostAddress::LocalHost);
    const std::string address = fmt::format("tcp://127.0.0.1:{}", probe.serverPort());
    probe.close();
    connectTo(address);
    pick("Device", "Poll it");
    connectTo(address);
    click("Read");
    EXPECT_TRUE(shows("Points", 0, ui::PointsModel::ValueColumn, "⚠ 260.0 V"));
    EXPECT_TRUE(lists("Fields of the frame", "Transaction"));
}

} // namespace rtulab::test
