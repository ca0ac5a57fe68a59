#include "ui/scan/scan_page.h"

#include "ui/master/devices_panel.h"
#include "ui/master/master_page.h"
#include "ui/master/quick_read_panel.h"
#include "ui/scan/check_panel.h"
#include "ui/scan/find_panel.h"
#include "ui/scan/survey_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QTabWidget>

namespace rtulab::ui {

ScanPage::ScanPage(MasterPage& master) {
    auto* find = new FindPanel(master.link());
    auto* survey = new SurveyPanel(master.link());
    auto* check = new CheckPanel(master.link());
    auto* tabs = named(new QTabWidget, tr("Kinds of scan"));
    tabs->addTab(find, tr("Find devices"));
    tabs->addTab(survey, tr("Survey a device"));
    tabs->addTab(check, tr("Check a slave"));
    auto* notice = new MessageLine;
    assemble(master.link().session(), BusRole::Master, widgetOf(column({notice, tabs})));
    const auto pause = [&master, notice](bool paused) {
        master.pausePolling(paused);
        notice->say(Tone::Warning, paused && master.isPolling()
                                       ? tr("Polling and logging on the Master page pause until this has finished.")
                                       : QString());
    };

    const std::array<ProcedurePanel*, 3> panels{find, survey, check};
    for (ProcedurePanel* panel : panels) {
        // Other requests in between would change the line's settings back and forth, and spoil the silences.
        for (ProcedurePanel* other : panels)
            if (other != panel)
                connect(panel, &ProcedurePanel::started, other, &ProcedurePanel::finish);
        connect(panel, &ProcedurePanel::started, &master, [pause] { pause(true); });
        connect(panel, &ProcedurePanel::stopped, &master, [pause] { pause(false); });
        connect(find, &FindPanel::found, panel, [panel](const ScanFind& found) { panel->suggestSlave(found.slave); });
    }
    const auto handOver = [this, &master](SlaveId slave, const PointList& points) {
        const auto known = std::ranges::find(master.bank().devices(), slave, &PolledDevice::id);
        if (known != master.bank().devices().end() && points->empty())
            master.bank().select(static_cast<std::size_t>(known - master.bank().devices().begin()));
        else
            std::ignore = master.bank().add({.name = phrase("Found device"), .id = slave, .points = points});
        master.quickRead().aimAt({slave});

        emit masterWanted();
    };
    connect(find, &FindPanel::adopted, this, [this, handOver](const ScanFind& found) {
        PortConfig config = session().config();
        config.rules.line = found.line;
        session().setConfig(config);
        handOver(found.slave, share({}));
    });
    connect(survey, &SurveyPanel::adopted, this, handOver);
}

} // namespace rtulab::ui
