#include "core/io/port_list.h"

#include "core/base/text.h"

#include <QFileInfo>
#include <QSerialPortInfo>

namespace rtulab {

PortList listPorts() {
    PortList ports;
    for (const QSerialPortInfo& info : QSerialPortInfo::availablePorts()) {
        const QString location = info.systemLocation();
        PortInfo port{(location.startsWith('/') ? location : info.portName()).toStdString()};
        QStringList words{info.description(), info.manufacturer(), info.serialNumber()};
        words.removeAll(QString());
        port.description = words.isEmpty() ? phrase("Serial port") : printable(words.join(", ").toStdString());
        if (info.hasVendorIdentifier())
            port.usb = {info.vendorIdentifier(), info.productIdentifier(), info.serialNumber().toStdString()};
        ports.push_back(std::move(port));
    }
    std::ranges::sort(ports, {},
                      [](const PortInfo& info) { return std::tuple(!info.usb, info.port.size(), info.port); });
    return ports;
}

std::string canonicalPort(const std::string& port) {
    const QString name = QString::fromStdString(port);
    for (const QString& path : {name.contains('/') ? name : "/dev/" + name, name})
        if (const QString real = QFileInfo(path).canonicalFilePath(); !real.isEmpty())
            return real.toStdString();
    return port;
}

AdapterTracker::AdapterTracker(std::string port, const std::string& canonical, PortList whenOpened)
    : port_(std::move(port)), others_(std::move(whenOpened)) {
    if (const auto own = std::ranges::find(others_, canonical, &PortInfo::port); own != others_.end()) {
        adapter_ = *own;
        others_.erase(own);
    }
}

std::optional<std::string> AdapterTracker::locate(const PortList& ports) const {
    if (!adapter_.usb)
        return port_;
    PortList matches;
    for (const PortInfo& port : ports)
        if (port.usb == adapter_.usb && std::ranges::find(others_, port) == others_.end())
            matches.push_back(port);
    if (std::ranges::find(matches, adapter_) != matches.end())
        return adapter_.port;
    return matches.size() == 1 ? std::optional(matches[0].port) : std::nullopt;
}

} // namespace rtulab
