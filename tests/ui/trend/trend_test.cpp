#include "tests/support/frames.h"
#include "tests/support/pty.h"
#include "tests/ui/user.h"
#include "ui/points/points_model.h"
#include "ui/table/cell_delegate.h"
#include "ui/trend/axis_ticks.h"
#include "ui/widgets/icons.h"

#include <QTcpServer>
#include <QTest>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <string>

namespace rtulab::test {
using testing::ContainsRegex;
using Trend = User;

TEST_F(Trend, TheDemoPlotsLogsAndExports) {
    click("Try the demo");
    ASSERT_TRUE(lists("Legend", " °C|"));
    clickCell("Points", 2, ui::PointsModel::Name);
    ASSERT_TRUE(lists("Legend", " hPa|"));
    click("Log");
    click("Semicolons and decimal commas");
    click("Choose the file…");
    giveFile(file("log.csv"));
    ASSERT_TRUE(eventually([&] { return contains(contentOf(file("log.csv")), "\n2"); }));
    EXPECT_THAT(contentOf(file("log.csv")), ContainsRegex("time;Temperature \\(°C\\);.*;1\n"));
    click("Stop logging");

    QTest::keyClick(control("Trend"), Qt::Key_Left);
    EXPECT_TRUE(eventually([&] { return find<QToolButton>("Pause")->isChecked(); }));
    pick("Export the trend", "Export the trend");
    giveFile(file("trend.csv"));
    EXPECT_THAT(contentOf(file("trend.csv")), ContainsRegex("Pressure \\(hPa\\)\n2.*,101"));
    pick("Export the trend", "Export as a PNG");
    giveFile(file("trend.png"));
    EXPECT_GT(QImage(file("trend.png")).width(), 1000);
}

TEST_F(Trend, OverheardValuesArePlottedAndAFailedReadIsAGap) {
    const Pty bus;
    click("Listen");
    connectTo(bus.path());
    const Bytes request = frame("07 03 0000 0001");
    bus.write(request + readReply(7, {1}));
    ASSERT_TRUE(lists("Values overheard", "40001"));
    clickCell("Values overheard", 0, 0);
    bus.write(request + readReply(7, {9}) + request + readReply(7, {5}));
    EXPECT_TRUE(lists("Legend", "|5|1|9|"));
    bus.write(request + frame("07 83 04"));
    EXPECT_TRUE(lists("Legend", "|–|1|9|"));
}

TEST_F(Trend, AnEmulatedPointIsPlottedAndMarkedBeyondItsLimitsAndServedOverTcp) {
    click("Emulate");
    click("An energy meter");
    clickCell("Points", 0, ui::PointsModel::Name);
    ASSERT_TRUE(lists("Points", "|V|"));
    editCell("Points", 0, ui::PointsModel::ValueColumn, "260");
    EXPECT_TRUE(lists("Legend", "|260.0 V|"));
    EXPECT_EQ(look("Legend", 0, 1).icon, ui::Icon::Warning);

    QTcpServer probe;
    probe.listen(QHostAddress::LocalHost);
    const std::string address = fmt::format("tcp://127.0.0.1:{}", probe.serverPort());
    probe.close();
    connectTo(address);
    pick("Device", "Clone to poll");
    connectTo(address);
    click("Read");
    EXPECT_TRUE(shows("Points", 0, ui::PointsModel::ValueColumn, "260.0"));
    EXPECT_TRUE(lists("Fields of the frame", "Transaction"));
}

TEST_F(Trend, APointThatIsTickedLateStartsWithItsPast) {
    const Pty device;
    window->openFile(file("tank.csv", "name,address,type\nLevel,0,f32\n").toStdString());
    click("Import");
    // The test answers by hand, however slow the machine is.
    click("Connection settings…");
    type("Timeout (ms)", "30000\n");
    connectTo(device.path());
    for (const auto& [high, text] : {std::pair(0x3F9E, "1.23"), {0x4120, "10"}, {0x40A0, "5"}}) {
        click("Read");
        device.read(8);
        device.write(readReply(1, {static_cast<Word>(high), 0}));
        ASSERT_TRUE(shows("Points", 0, ui::PointsModel::ValueColumn, text));
    }
    clickCell("Points", 0, ui::PointsModel::Name);
    EXPECT_TRUE(lists("Legend", "Level|5|1.234375|10|"));
    const auto* legend = find<QTableView>("Legend");
    EXPECT_TRUE(eventually(
        [&] { return legend->columnWidth(2) >= ui::CellDelegate::widthOf(look("Legend", 0, 2), legend->font()); }));
}

TEST(TrendAxes, AValueAxisHasRoundEndsAroundAnyValues) {
    for (const auto& [lowest, highest] :
         {std::pair(21.3, 23.9), {0.0, 0.0}, {-1e-9, 3e-9}, {4e9, 4e9 + 3}, {-1e300, 1e300}, {49.98, 50.02}}) {
        const ui::ValueAxis axis = ui::valueAxisFor(lowest, highest, 4);
        EXPECT_TRUE(axis.low - lowest < axis.step / 1e6 && highest - axis.high < axis.step / 1e6 &&
                    axis.low < axis.high)
            << lowest;
        EXPECT_LE((axis.high - axis.low) / axis.step, 6.5) << lowest;
        EXPECT_NE(axis.label(axis.high), axis.label(axis.high - axis.step)) << lowest;
    }
    EXPECT_EQ(ui::valueAxisFor(49.98, 50.02, 4).label(50), "50.00");
}

} // namespace rtulab::test
