#pragma once

#include "core/files/user_folders.h"
#include "ui/bus_page/bus_page.h"
#include "ui/master/master_link.h"
#include "ui/points/device_selection.h"

class QTabWidget;

namespace rtulab::ui {

class DevicesPanel;

class MasterPage final : public BusPage {
    Q_OBJECT
public:
    MasterPage(Document& document, Runtime& runtime, MasterBus& bus, const UserFolders& folders);
    ~MasterPage() override { destroyChildren(); }

    MasterLink& link() { return link_; }
    DeviceSelection& selection() { return selection_; }
    DevicesPanel& devices() { return *devices_; }
    void showDevices();

private:
    MasterLink link_;
    DeviceSelection selection_;
    QTabWidget* tabs_;
    DevicesPanel* devices_;
    QuickRead quickRead_;
};

} // namespace rtulab::ui
