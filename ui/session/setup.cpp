#include "ui/session/setup.h"

#include "ui/session/page_id.h"
#include "ui/session/preferences.h"
#include "ui/widgets/controls.h"

#include <QFileInfo>
#include <algorithm>
#include <string>

namespace rtulab::ui {
namespace {

Endpoint startingEndpoint(const Context& context, const Endpoint& last) {
    const auto* serial = std::get_if<SerialPort>(&last);
    if (serial == nullptr)
        return last;
    const auto isFree = [&](const std::string& port) {
        return std::ranges::none_of(context.document.workspace().buses, [&](const Bus& bus) {
            return context.sessions.find(bus.id)->isActive() &&
                   canonicalPort(bus.connection.portName()) == canonicalPort(port);
        });
    };
    const PortList ports = context.ports();
    if (!serial->name.empty() && isFree(serial->name) &&
        (std::ranges::count(ports, serial->name, &PortInfo::port) > 0 || QFileInfo::exists(qs(serial->name))))
        return last;
    const auto adapter =
        std::ranges::find_if(ports, [&](const PortInfo& info) { return info.usb && isFree(info.port); });
    return adapter != ports.end() ? SerialPort{adapter->port} : last;
}

} // namespace

std::optional<BusId> addBus(const Context& context, Role role) {
    PortConfig connection = Preferences(context.folders).lastBus(role).connection;
    connection.endpoint = startingEndpoint(context, connection.endpoint);
    BusId added{};
    const auto edited = context.document.edit(phrase("adding a bus"), [&](Workspace& workspace) {
        Bus& bus = workspace.addBus(role);
        bus.connection = connection;
        added = bus.id;
    });
    return context.accepts(edited) ? std::optional(added) : std::nullopt;
}

std::optional<BusId> busFor(const Context& context, Role role, BusId preferred) {
    const Workspace& workspace = context.document.workspace();
    if (const Bus* bus = workspace.bus(preferred); bus != nullptr && bus->role == role)
        return preferred;
    const auto first = std::ranges::find(workspace.buses, role, &Bus::role);
    return first != workspace.buses.end() ? first->id : addBus(context, role);
}

void addDeviceTo(const Context& context, BusId bus, const Device& device) {
    const auto added = context.document.editBus(bus, phrase("adding a device"), [&](Bus& edited) {
        if (edited.role == Role::Slave)
            addEmulatedDevice(edited, device);
        else
            edited.devices.push_back(device);
    });
    if (context.accepts(added))
        context.navigator.open({PageKind::Device, bus, context.document.workspace().bus(bus)->devices.back().id});
}

void addRegisterView(const Context& context, BusId bus, const RegisterView& view) {
    if (context.accepts(context.document.editBus(bus, phrase("adding a register view"),
                                                 [&](Bus& edited) { edited.registerViews.push_back(view); })))
        context.navigator.open(
            {PageKind::Registers, bus, context.document.workspace().bus(bus)->registerViews.back().id});
}

} // namespace rtulab::ui
