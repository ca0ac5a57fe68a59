#pragma once

#include "core/runtime/master_bus.h"
#include "core/runtime/runtime.h"

#include <QWidget>

class QPushButton;

namespace rtulab::ui {

class DeviceSelection;
class MessageLine;

/// The button that starts and stops the current device's log, and the lines that tell of the bus's logs.
class LogControls final : public QWidget {
    Q_OBJECT
public:
    LogControls(DeviceLogs& logs, MasterBus& bus, DeviceSelection& selection);

    /// For the page to place.
    QPushButton* logButton() const { return button_; }

signals:
    void started();

private:
    void askToStart();
    void showState();

    DeviceLogs& logs_;
    MasterBus& bus_;
    DeviceSelection& selection_;
    QPushButton* button_;
    MessageLine* notice_;
    MessageLine* idle_;
};

} // namespace rtulab::ui
