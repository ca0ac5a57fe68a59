#pragma once

#include "ui/master/master_link.h"
#include "ui/points/device_page.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/layouts.h"

#include <QWidget>
#include <vector>

namespace rtulab::ui {

class BusSession;
class CommandAction;

/// A device that a master reads and writes.
class PolledPage final : public DevicePage {
    Q_OBJECT

public:
    PolledPage(const MasterLink& master, DeviceId device);

private:
    CommandAction* offerLog();

    MasterLink master_;
};

/// Read and Poll, for all the enabled devices of the bus. Gives their buttons.
std::vector<LayoutItem> offerDevicePolling(QWidget* page, BusSession& session);
/// Poll, or Stop while it polls.
CommandState pollState(bool enabled, bool polling);

} // namespace rtulab::ui
