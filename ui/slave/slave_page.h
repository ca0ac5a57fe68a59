#pragma once

#include "core/files/user_folders.h"
#include "ui/bus_page/bus_page.h"
#include "ui/points/points_model.h"
#include "ui/slave/slave_bank.h"

class QTabWidget;

namespace rtulab::ui {

class DeviceList;
class MessageLine;
class PointsPanel;

class SlavePage final : public BusPage {
    Q_OBJECT
public:
    SlavePage(QUndoStack& undo, const UserFolders& folders);
    ~SlavePage() override { destroyChildren(); }

    SlaveBank& bank() { return bank_; }
    PointsPanel& points() const { return *points_; }
    void addDevice(SlaveDefinition device);

signals:
    void pollRequested(const rtulab::SlaveDefinition& device);

protected:
    void showEvent(QShowEvent* /*event*/) override { bank_.setWatched(true); }
    void hideEvent(QHideEvent* /*event*/) override { bank_.setWatched(false); }

private:
    void connectList();
    void connectPoints();
    LivePoint live(const Point& point, std::size_t index) const;
    void showDevices();

    SlaveBank bank_;
    QTimer sampler_;
    MessageLine* message_;
    DeviceList* list_;
    PointsPanel* points_;
    QTabWidget* tabs_;
};

} // namespace rtulab::ui
