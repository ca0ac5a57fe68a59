#pragma once

#include "core/runtime/monitor_bus.h"
#include "ui/bus_page/bus_page.h"
#include "ui/connection/bus_session.h"
#include "ui/monitor/overheard_models.h"

class QPushButton;
class QTableView;

namespace rtulab::ui {

class MessageLine;

/// Listens to a bus, or shows a capture of one, and clones what it has heard.
class MonitorPage final : public BusPage {
    Q_OBJECT
public:
    MonitorPage(Document& document, Runtime& runtime, MonitorBus& bus);
    ~MonitorPage() override { destroyChildren(); }

signals:
    void emulateRequested(const rtulab::Device& device);
    void pollRequested(const rtulab::Device& device);

private:
    void findBaudRate(bool searching);
    void refresh();
    /// The selected slaves, or else all that have values.
    std::vector<Device> clones();
    void saveMap();

    MonitorBus& bus_;
    BusSession listening_;
    const BusPicture& picture_;
    SlaveStatisticsModel slaves_;
    OverheardValuesModel values_;
    QTableView* slavesView_;
    QPushButton* find_;
    MessageLine* message_;
    QTimer refresher_;
};

} // namespace rtulab::ui
