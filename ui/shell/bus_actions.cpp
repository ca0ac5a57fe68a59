#include "ui/shell/bus_actions.h"

#include "core/runtime/run_plan.h"
#include "core/runtime/slave_bus.h"
#include "ui/master/device_dialog.h"
#include "ui/session/bus_session.h"
#include "ui/session/setup.h"
#include "ui/shell/page_info.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/message_line.h"

#include <QFormLayout>
#include <QLineEdit>
#include <algorithm>

namespace rtulab::ui {
namespace {

class RenameDialog final : public FormDialog {
public:
    RenameDialog(Document& document, const Bus& bus, QWidget* parent)
        : FormDialog(BusActions::tr("Rename the bus"), BusActions::tr("Rename"), parent), document_(document),
          bus_(bus.id) {
        auto* form = new QFormLayout;
        name_ = addRow(form, lineEdit(BusActions::tr("Name"), qs(bus.name)));
        name_->selectAll();
        body()->addLayout(form);
        setMinimumWidth(fontMetrics().averageCharWidth() * 50);
    }

protected:
    Result<> apply() override {
        return document_.editBus(bus_, phrase("renaming a bus"),
                                 [this](Bus& bus) { bus.name = InputReader::text(name_); });
    }

private:
    Document& document_;
    BusId bus_;
    QLineEdit* name_;
};

} // namespace

BusActions::BusActions(QWidget& window, const Context& context, std::function<PageId()> current)
    : window_(window), context_(context), current_(std::move(current)) {
    offerBusCommands();
    offerDeviceCommands();
}

void BusActions::offerBusCommands() {
    const auto hasBus = [this] { return currentBus() != nullptr; };
    for (const auto& [command, role] : {std::pair(Command::AddMaster, Role::Master),
                                        {Command::AddSlave, Role::Slave},
                                        {Command::AddMonitor, Role::Monitor}})
        offer(&window_, command, [this, wanted = role] {
            if (const auto bus = addBus(context_, wanted))
                context_.navigator.open({PageKind::Bus, *bus});
        });
    offerIf(
        &window_, Command::RenameBus,
        [this] { (new RenameDialog(context_.document, *currentBus(), &window_))->open(); }, hasBus);
    offerIf(
        &window_, Command::RemoveBus, [this] { removeBus(); }, hasBus);
    offerIf(
        &window_, Command::StartAll, [this] { startAll(); },
        [this] { return !context_.document.workspace().buses.empty(); });
    offerIf(
        &window_, Command::StopAll, [this] { context_.runtime.closeAll(); },
        [this] {
            return std::ranges::any_of(context_.document.workspace().buses,
                                       [this](const Bus& bus) { return context_.sessions.find(bus.id)->isActive(); });
        });
}

void BusActions::offerDeviceCommands() {
    const auto hasDevice = [this] { return context_.document.workspace().device(current_().device) != nullptr; };
    offer(
        &window_, Command::RemoveDevice, [this] { askToRemoveDevice(); },
        [this] {
            return current_().kind == PageKind::Registers ? CommandState{.text = tr("Remove this register view")}
                                                          : CommandState{current_().kind == PageKind::Device};
        });
    offerIf(
        &window_, Command::DeviceSettings,
        [this] {
            const auto done = [this](const Device& changed) {
                return context_.document.editDevice(changed.id, phrase("changing a device"),
                                                    [&](Device& device) { device = changed; });
            };
            (new DeviceDialog(*context_.document.workspace().device(current_().device),
                              currentBus()->role == Role::Master, done, &window_))
                ->open();
        },
        hasDevice);
    offerIf(
        &window_, Command::AddDevice, [this] { addDeviceTo(context_, currentBus()->id, {.name = phrase("Device")}); },
        [this] { return currentBus() != nullptr; });
}

const Bus* BusActions::currentBus() const {
    return context_.document.workspace().bus(current_().bus);
}

void BusActions::removeBus() {
    BusSession& session = *context_.sessions.find(currentBus()->id);
    const auto erase = [this, id = currentBus()->id] {
        std::ignore = context_.document.edit(phrase("removing a bus"), [id](Workspace& workspace) {
            std::erase_if(workspace.buses, [id](const Bus& bus) { return bus.id == id; });
        });
    };
    // Undo brings back the settings, but not what the bus has done.
    if (session.isActive() || session.traffic().store().end() > 0)
        confirm(&window_,
                tr("Removing %1 closes its port, and discards its traffic and trends. Undo brings back its settings "
                   "and devices.")
                    .arg(qs(inQuotes(currentBus()->name))),
                tr("Remove the bus"), erase);
    else
        erase();
}

void BusActions::askToRemoveDevice() {
    const PageId page = current_();
    const Device* device = context_.document.workspace().device(page.device);
    if (device != nullptr && (device->polling.log || std::ranges::any_of(*device->points, &Point::plotted)))
        confirm(
            &window_,
            tr("Removing %1 stops any log of it, and discards its trends. Undo brings back its settings and points.")
                .arg(qs(inQuotes(device->name))),
            tr("Remove the device"), [this, page] { removeDevice(page); });
    else
        removeDevice(page);
}

void BusActions::removeDevice(const PageId& page) {
    context_.message().say(
        Tone::Plain,
        tr("%1 was removed. Undo brings it back.").arg(describePage(page, context_.document.workspace())->title));
    // Its present values go into the document first, so that undoing brings them back.
    if (const auto* slave = context_.runtime.bus<SlaveBus>(page.bus))
        std::ignore = context_.document.editDevice(page.device, phrase("keeping the values"),
                                                   [slave](Device& device) { device = slave->withLiveValues(device); });
    context_.accepts(context_.document.editBus(
        page.bus, page.kind == PageKind::Device ? phrase("removing a device") : phrase("removing a register view"),
        [id = page.device](Bus& bus) {
            const auto isIt = [id](const auto& item) { return item.id == id; };
            std::erase_if(bus.devices, isIt);
            std::erase_if(bus.registerViews, isIt);
        }));
}

void BusActions::startAll() {
    if (currentBus() != nullptr && !context_.sessions.find(currentBus()->id)->commitTyped())
        return;
    const auto plan = planRun(context_.document.workspace());
    if (!context_.accepts(plan))
        return;
    context_.runtime.run(plan->buses, Reconnect::Always);
    context_.message().say(Tone::Warning, qs(joined(plan->skipped, " ")));
}

} // namespace rtulab::ui
