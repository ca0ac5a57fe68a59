#include "core/io/adapter_tracker.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <algorithm>

namespace rtulab {

AdapterTracker::AdapterTracker(std::string name, const std::string& device, const PortList& ports)
    : name_(std::move(name)), nameIsLink_(device != name_ && device != "/dev/" + name_) {
    if (const auto own = std::ranges::find(ports, device, &PortInfo::port); own != ports.end())
        adapter_ = own->usb;
    recordTwins(ports);
}

void AdapterTracker::recordTwins(const PortList& ports) {
    for (const PortInfo& port : ports)
        hasTwin_ = hasTwin_ || (adapter_ && port.usb && port.usb->looksLike(*adapter_) && port.usb != adapter_);
}

Result<std::string> AdapterTracker::locate(const PortList& ports, const std::string& device) {
    if (!adapter_)
        return name_;
    PortList alike = ports;
    std::erase_if(alike, [this](const PortInfo& port) { return !port.usb || !port.usb->looksLike(*adapter_); });
    hasTwin_ = hasTwin_ || alike.size() > 1;
    const auto own = hasTwin_ || !adapter_->hasOwnSerialNumber() ? std::ranges::find(alike, adapter_, &PortInfo::usb)
                                                                 : alike.begin();
    if (own != alike.end() && nameIsLink_ && own->port != device)
        return fail(errors::kAdapterLinkLeadsElsewhere, printable(own->port), printable(name_));
    if (own != alike.end()) {
        adapter_ = own->usb;
        return name_ = nameIsLink_ ? name_ : own->port;
    }
    if (!alike.empty())
        return fail(errors::kAdapterInOtherSocket, printable(alike[0].port));
    if (const auto other = std::ranges::find(ports, device, &PortInfo::port); other != ports.end())
        return fail(errors::kAdapterReplaced, printable(name_), other->description);
    return fail(errors::kAdapterAway);
}

} // namespace rtulab
