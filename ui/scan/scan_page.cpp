#include "ui/scan/scan_page.h"

#include "ui/master/master_page.h"
#include "ui/scan/check_panel.h"
#include "ui/scan/find_panel.h"
#include "ui/scan/survey_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QTabWidget>

namespace rtulab::ui {

ScanPage::ScanPage(Runtime& runtime, MasterPage& master) : BusPage(runtime) {
    auto* find = new FindPanel(master.link());
    auto* survey = new SurveyPanel(master.link());
    auto* check = new CheckPanel(master.link());
    auto* tabs = named(new QTabWidget, tr("Kinds of scan"));
    tabs->addTab(find, tr("Find devices"));
    tabs->addTab(survey, tr("Survey a device"));
    tabs->addTab(check, tr("Check a slave"));
    auto* notice = new MessageLine;
    assemble(master.link().session(), widgetOf(column({notice, tabs})));
    connect(&master.link().bus(), &MasterBus::borrowedChanged, notice, [&bus = master.link().bus(), notice] {
        notice->say(Tone::Warning, bus.isBorrowed() && bus.hasPolls()
                                       ? tr("Polling and logging on this bus pause until this has finished.")
                                       : QString());
    });
    const std::array<ProcedurePanel*, 3> panels{find, survey, check};
    for (ProcedurePanel* panel : panels) {
        // Only one can borrow the bus.
        for (ProcedurePanel* other : panels)
            if (other != panel)
                connect(panel, &ProcedurePanel::starting, other, &ProcedurePanel::finish);
        connect(find, &FindPanel::found, panel, [panel](const ScanFind& found) { panel->suggestSlave(found.slave); });
    }
    const auto handOver = [this, &master](SlaveId slave, const PointList& points, std::optional<LineSettings> line) {
        DeviceId target{};
        std::ignore = master.selection().editBus(tr("use a found device"), [&](Bus& bus) {
            const auto known = std::ranges::find(bus.devices, slave, &Device::slave);
            target =
                known != bus.devices.end() && points->empty()
                    ? known->id
                    : bus.devices.emplace_back(Device{.name = phrase("Found device"), .slave = slave, .points = points})
                          .id;
            bus.connection.rules.line = line.value_or(bus.connection.rules.line);
            bus.quickRead = {.slave = slave, .id = bus.quickRead.id};
        });
        master.selection().select(target);
        emit masterWanted();
    };
    connect(find, &FindPanel::adopted, this,
            [handOver](const ScanFind& found) { handOver(found.slave, share({}), found.line); });
    connect(survey, &SurveyPanel::adopted, this,
            [handOver](SlaveId slave, const PointList& points) { handOver(slave, points, std::nullopt); });
}

} // namespace rtulab::ui
