#include "ui/master/master_page.h"

#include "ui/master/devices_panel.h"
#include "ui/master/function_panel.h"
#include "ui/master/quick_read_panel.h"
#include "ui/points/points_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QTabWidget>

namespace rtulab::ui {

MasterPage::MasterPage(QUndoStack& undo, const UserFolders& folders)
    : bank_(link_, undo), pauseNotice_(new MessageLine), tabs_(named(new QTabWidget, tr("Master's views"))),
      quickRead_(new QuickReadPanel(link_)), devices_(new DevicesPanel(link_, bank_, folders)) {
    tabs_->addTab(quickRead_, tr("Quick read"));
    tabs_->addTab(devices_, tr("Devices and points"));
    tabs_->addTab(new FunctionPanel(link_), tr("Any function"));
    assemble(link_.session(), BusRole::Master, widgetOf(column({pauseNotice_, tabs_})));
    // The Scan page has a bar for this connection too, and what counts is the one that the user sees.
    link_.ensureOpen = [this] {
        for (ConnectionBar* each : window()->findChildren<ConnectionBar*>())
            if (each->isVisible() && each->controls(link_.session()))
                return each->ensureOpen();
        return bar()->ensureOpen();
    };
    connect(&bank_, &DeviceSignals::devicesChanged, this, [this] { trends().plotTicked(bank_.devices()); });
    connect(devices_, &DevicesPanel::pollingChanged, &trends(), &TrendSet::interrupt);
    devices_->likelySlave = [this] { return quickRead_->aim().slave; };
    connect(quickRead_, &QuickReadPanel::pointAdopted, this, [this](SlaveId slave, const Point& point) {
        showTab(*devices_);
        if (devices_->points().message()->accepts(bank_.addPoint(slave, point)) && link_.session().isActive())
            bank_.readOnce();
    });
}

bool MasterPage::isPolling() const {
    return quickRead_->isPolling() || bank_.isPolling();
}

void MasterPage::pausePolling(bool paused) {
    pauseNotice_->say(Tone::Warning,
                      paused
                          ? tr("The Scan page is using the bus. Any polling and logging goes on when it has finished.")
                          : QString());
    quickRead_->setPaused(paused);
    bank_.setPaused(paused);
    trends().interrupt();
}

void MasterPage::showTab(QWidget& panel) {
    tabs_->setCurrentWidget(&panel);
}

} // namespace rtulab::ui
