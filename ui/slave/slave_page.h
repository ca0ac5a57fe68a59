#pragma once

#include "core/files/user_folders.h"
#include "core/runtime/slave_bus.h"
#include "ui/bus_page/bus_page.h"
#include "ui/points/device_selection.h"
#include "ui/points/points_model.h"

#include <QTimer>

class QTabWidget;

namespace rtulab::ui {

class DeviceList;
class MessageLine;
class MissingModel;
class PointsPanel;

class SlavePage final : public BusPage {
    Q_OBJECT
public:
    SlavePage(Document& document, Runtime& runtime, SlaveBus& bus, const UserFolders& folders);
    ~SlavePage() override { destroyChildren(); }

    PointsPanel& points() const { return *points_; }
    void addDevice(const Device& device);

signals:
    void pollRequested(const rtulab::Device& device);

protected:
    void showEvent(QShowEvent* /*event*/) override { showValues(); }

private:
    void connectList();
    void connectPoints();
    void release();
    LivePoint live(const Point& point) const;
    void showDevices();
    void showValues();

    LiveValues& values_;
    SlaveBus& bus_;
    BusSession serving_;
    DeviceSelection selection_;
    QTimer trendTimer_;
    MessageLine* message_;
    DeviceList* list_;
    PointsPanel* points_;
    QTabWidget* tabs_;
    MissingModel* missing_;
};

} // namespace rtulab::ui
