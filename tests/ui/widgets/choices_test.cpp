#include "tests/ui/user.h"
#include "ui/connection/port_box.h"
#include "ui/session/traffic_model.h"

#include <QTest>
#include <gmock/gmock.h>

namespace rtulab::test {
using Choices = User;

TEST_F(Choices, TheWheelChangesNoChoiceOnAnyPage) {
    click("Try the demo");
    pick("Tools", "Read a device");
    pick("Tools", "Learn");
    for (QComboBox* box : window->findChildren<QComboBox*>()) {
        const QString before = box->currentText();
        box->ensurePolished();
        EXPECT_NE(box->focusPolicy(), Qt::WheelFocus);
        box->setFocus();
        for (const int notch : {120, -120, -120}) {
            QWheelEvent wheel({5, 5}, box->mapToGlobal(QPointF(5, 5)), {}, {0, notch}, Qt::NoButton, {},
                              Qt::NoScrollPhase, false);
            QApplication::sendEvent(box, &wheel);
            EXPECT_EQ(box->currentText(), before) << box->accessibleName().toStdString();
        }
    }
}

TEST_F(Choices, SevenDataBitsWithRtuGetAWarning) {
    click("Read a device");
    connectTo("virtual-bus");
    choose("Character format", "7E1");
    EXPECT_TRUE(says("needs 8 data bits"));
}

TEST_F(Choices, TypingACodeChoosesItsFunction) {
    pick("Tools", "Send any");
    auto* box = find<QComboBox>("Function");
    for (const auto& [typed, chosen] : {std::pair("16", "16 (0x10) Write multiple registers"),
                                        {"0x16", "22 (0x16) Mask write register"},
                                        {"3", "03 (0x03) Read holding registers"},
                                        {"06", "06 (0x06) Write single register"},
                                        {"15", "15 (0x0F) Write multiple coils"},
                                        {"2b", "43 (0x2B) Read device identification"},
                                        {"mask", "22 (0x16) Mask write register"}}) {
        box->setFocus();
        pressKey(Qt::Key_Home);
        typeKeys(typed);
        EXPECT_EQ(box->currentText().toStdString(), chosen) << typed;
    }
    pressKey(Qt::Key_F4);
    QTest::keyClicks(box->view(), "16");
    QTest::keyClick(box->view(), Qt::Key_Return);
    EXPECT_TRUE(says("01 10 "));
}

TEST_F(Choices, TheTrafficFilterReadsAFunctionInDecimalOrHex) {
    click("Try the demo");
    pick("Tools", "Send any");
    type("Slave", "17");
    choose("Function", "16 (0x10)");
    click("Send");
    for (const char* typed : {"16", "0x10", "16 (0x10)"}) {
        type("Filter by function", typed);
        EXPECT_TRUE(shows("Traffic", 0, ui::TrafficModel::BytesColumn, "11 10 ")) << typed;
    }
}

TEST_F(Choices, ThePortListShowsIdsAndOffersTheStableName) {
    const ui::PortBox box({}, [] {
        return PortList{{"/dev/ttyUSB7", "FT232R, A1", UsbAdapter{0x403, 0x6001, "A1"}, "/dev/serial/by-id/a1"}};
    });
    EXPECT_EQ(box.itemText(0).toStdString(), "/dev/ttyUSB7 – FT232R, A1 (0403:6001)");
    EXPECT_EQ(box.itemData(1).toString().toStdString(), "/dev/serial/by-id/a1");
}

} // namespace rtulab::test
