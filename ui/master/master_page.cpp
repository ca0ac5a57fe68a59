#include "ui/master/master_page.h"

#include "ui/master/devices_panel.h"
#include "ui/master/function_panel.h"
#include "ui/master/quick_read_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QTabWidget>

#include <utility>

namespace rtulab::ui {

MasterPage::MasterPage(Document& document, Runtime& runtime, MasterBus& bus, const UserFolders& folders)
    : BusPage(runtime), link_(document, bus), selection_(document, bus),
      tabs_(named(new QTabWidget, tr("Master's views"))),
      devices_(new DevicesPanel(runtime, link_, selection_, folders)), quickRead_(bus.definition().quickRead) {
    auto* quickRead = new QuickReadPanel(document, runtime.values(), link_);
    auto* notice = new MessageLine;
    tabs_->addTab(quickRead, tr("Quick read"));
    tabs_->addTab(devices_, tr("Devices and points"));
    tabs_->addTab(new FunctionPanel(link_), tr("Any function"));
    assemble(link_.session(), widgetOf(column({notice, tabs_})));

    connect(&bus, &MasterBus::borrowedChanged, notice, [&bus, notice] {
        notice->say(Tone::Warning,
                    bus.isBorrowed()
                        ? tr("The Scan page is using the bus. Any polling and logging goes on when it has finished.")
                        : QString());
    });
    connect(&selection_, &DeviceSelection::changed, this, [this] { trends().plotTicked(selection_.devices()); });
    connect(quickRead, &QuickReadPanel::pointAdopted, this, [this](SlaveId slave, const Point& point) {
        showDevices();
        devices_->addPoint(slave, point);
    });
    // What an undo changes must come into view.
    connect(&document, &Document::changed, this, [this, &bus, quickRead](Document::Change change) {
        if (std::exchange(quickRead_, bus.definition().quickRead) != bus.definition().quickRead &&
            change == Document::Change::UndoOrRedo)
            tabs_->setCurrentWidget(quickRead);
    });
    trends().plotTicked(selection_.devices());
    if (!selection_.devices().empty())
        showDevices();
}

void MasterPage::showDevices() {
    tabs_->setCurrentWidget(devices_);
}

} // namespace rtulab::ui
