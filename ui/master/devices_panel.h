#pragma once

#include "core/files/user_folders.h"
#include "ui/master/device_bank.h"
#include "ui/master/device_logs.h"

#include <QTimer>
#include <QWidget>

class QPushButton;

namespace rtulab::ui {

class DeviceList;
class MessageLine;
class PointsPanel;

/// The master's devices, each a list of named points.
class DevicesPanel final : public QWidget {
    Q_OBJECT
public:
    DevicesPanel(MasterLink& link, DeviceBank& bank, const UserFolders& folders);

    void setPolling(bool polling);
    void addDevice(const std::string& name, const PointList& points);
    bool isLogging() const { return !logs_.isEmpty(); }
    PointsPanel& points() const { return *points_; }
    /// The address that a new device starts with.
    std::function<SlaveId()> likelySlave = [] { return SlaveId{1}; };

signals:
    void pollingChanged();
    void logFailed(const QString& text);
    void emulateRequested(const rtulab::SlaveDefinition& device);

private:
    void connectList();
    void connectLogs();
    void showLog();
    void showDevices();
    void showValues();

    MasterLink& link_;
    DeviceBank& bank_;
    DeviceLogs logs_;
    QPushButton* log_ = nullptr;
    PointsPanel* points_;
    DeviceList* list_;
    QPushButton* poll_;
    MessageLine* trouble_;
    /// The logs have lines of their own, which no other message replaces.
    MessageLine* logNews_;
    MessageLine* logIdle_;
    /// Many reports come in one batch, and one repaint does for all.
    QTimer refresher_;
};

} // namespace rtulab::ui
