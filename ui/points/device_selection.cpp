#include "ui/points/device_selection.h"

#include "core/base/errors.h"

#include <algorithm>
#include <utility>

namespace rtulab::ui {

DeviceSelection::DeviceSelection(Document& document, const RunningBus& bus)
    : document_(document), bus_(bus), shown_(bus.definition().devices) {
    connect(&document_, &Document::changed, this, &DeviceSelection::follow);
}

void DeviceSelection::follow(Document::Change change) {
    if (shown_ == bus_.definition().devices)
        return;
    DeviceId wanted = currentId();
    const std::vector<Device> before = std::exchange(shown_, bus_.definition().devices);
    for (const Device& device : shown_)
        if (const auto old = std::ranges::find(before, device.id, &Device::id);
            old == before.end() || (change == Document::Change::UndoOrRedo && *old != device))
            wanted = device.id;
    current_ = shown_.empty() ? 0 : std::min(current_, shown_.size() - 1);
    select(wanted);
}

void DeviceSelection::select(DeviceId device) {
    if (const auto found = std::ranges::find(shown_, device, &Device::id); found != shown_.end())
        current_ = static_cast<std::size_t>(found - shown_.begin());
    emit changed();
}

Result<> DeviceSelection::editBus(const QString& action, const std::function<void(Bus&)>& change) {
    return document_.editBus(bus_.id(), action.toStdString(), change);
}

Result<> DeviceSelection::editDevice(DeviceId device, const QString& action,
                                     const std::function<void(Device&)>& change) {
    return document_.editDevice(device, action.toStdString(), change);
}

Result<> DeviceSelection::editCurrent(const QString& action, const std::function<void(Device&)>& change,
                                      Document::Merge merge) {
    if (current() == nullptr)
        return fail(errors::kNoDevice);
    return document_.editDevice(currentId(), action.toStdString(), change, merge);
}

Result<> DeviceSelection::removeCurrent() {
    return editBus(tr("remove a device"), [id = currentId()](Bus& bus) {
        std::erase_if(bus.devices, [id](const Device& device) { return device.id == id; });
    });
}

} // namespace rtulab::ui
