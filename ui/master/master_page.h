#pragma once

#include "core/files/user_folders.h"
#include "ui/bus_page/bus_page.h"
#include "ui/master/device_bank.h"
#include "ui/master/master_link.h"

class QTabWidget;

namespace rtulab::ui {

class DevicesPanel;
class MessageLine;
class QuickReadPanel;

class MasterPage final : public BusPage {
    Q_OBJECT
public:
    MasterPage(QUndoStack& undo, const UserFolders& folders);
    ~MasterPage() override { destroyChildren(); }

    MasterLink& link() { return link_; }
    DeviceBank& bank() { return bank_; }
    QuickReadPanel& quickRead() { return *quickRead_; }
    DevicesPanel& devices() { return *devices_; }
    void showTab(QWidget& panel);
    bool isPolling() const;
    /// While a scan, a survey or a check has the bus. Whatever was being polled goes on afterwards.
    void pausePolling(bool paused);

private:
    MasterLink link_;
    DeviceBank bank_;
    MessageLine* pauseNotice_;
    QTabWidget* tabs_;
    QuickReadPanel* quickRead_;
    DevicesPanel* devices_;
};

} // namespace rtulab::ui
