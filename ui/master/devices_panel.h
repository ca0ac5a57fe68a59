#pragma once

#include "core/files/user_folders.h"
#include "core/runtime/runtime.h"
#include "ui/points/device_selection.h"

#include <QTimer>
#include <QWidget>

class QPushButton;

namespace rtulab::ui {

class DeviceList;
class MasterLink;
class MessageLine;
class PointsPanel;

/// The devices of a master bus, each a list of named points.
class DevicesPanel final : public QWidget {
    Q_OBJECT
public:
    DevicesPanel(Runtime& runtime, MasterLink& link, DeviceSelection& selection, const UserFolders& folders);

    /// Connects if need be.
    void setPolling(bool polling);
    void addDevice(const std::string& name, const PointList& points);
    /// Adds the point to a device with that address, making one if need be.
    void addPoint(SlaveId slave, const Point& point);
    PointsPanel& points() const { return *points_; }

signals:
    void emulateRequested(const rtulab::Device& device);

protected:
    void showEvent(QShowEvent* /*event*/) override { showValues(); }

private:
    void connectList();
    void readOnce();
    Device currentWithValues() const;
    void showDevices();
    void showValues();

    LiveValues& values_;
    MasterLink& link_;
    DeviceSelection& selection_;
    PointsPanel* points_;
    DeviceList* list_;
    QPushButton* poll_;
    MessageLine* trouble_;
    /// Many reports come in one batch, and one repaint does for all.
    QTimer refresher_;
};

} // namespace rtulab::ui
