#include "core/io/port_list.h"

#include "core/base/text.h"
#include "core/io/system/usb_adapter.h"

#include <QDir>
#include <QFileInfo>
#include <QSerialPortInfo>

#include <mutex>

namespace rtulab {

namespace {

std::string linkTo(const std::string& device, const char* folder) {
    for (const QFileInfo& link : QDir(folder).entryInfoList(QDir::System | QDir::Files))
        if (link.canonicalFilePath().toStdString() == device)
            return link.filePath().toStdString();
    return {};
}

/// The name by id follows an adapter to another socket, but may lead to its twin.
std::string stableNameOf(const PortInfo& port, const PortList& all) {
    const auto alike =
        std::ranges::count_if(all, [&](const PortInfo& other) { return other.usb && other.usb->looksLike(*port.usb); });
    const std::string byId = port.usb->hasOwnSerialNumber() && alike == 1 ? linkTo(port.port, "/dev/serial/by-id") : "";
    return byId.empty() ? linkTo(port.port, "/dev/serial/by-path") : byId;
}

} // namespace

std::string UsbAdapter::id() const {
    return fmt::format("{:04x}:{:04x}", vendor, product);
}

bool UsbAdapter::looksLike(const UsbAdapter& other) const {
    return std::tie(vendor, product, serialNumber, channel) ==
           std::tie(other.vendor, other.product, other.serialNumber, other.channel);
}

bool UsbAdapter::hasOwnSerialNumber() const {
    // A CP2102 leaves the factory as 0001, and copies of the FT232R are mostly A50285BI.
    const std::string_view significant =
        std::string_view(serialNumber).substr(std::min(serialNumber.find_first_not_of('0'), serialNumber.size()));
    return !std::string_view("1234567890").starts_with(significant) &&
           !std::string_view("123456789ABCDEF").starts_with(significant) && serialNumber != "A50285BI";
}

PortList listPorts() {
    // Each bus asks from its own thread, and libudev is not safe in two at once.
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    PortList ports;
    for (const QSerialPortInfo& info : QSerialPortInfo::availablePorts()) {
        const QString location = info.systemLocation();
        PortInfo port{(location.startsWith('/') ? location : info.portName()).toStdString()};
        QStringList words{info.description(), info.manufacturer(), info.serialNumber()};
        words.removeAll(QString());
        port.description = words.isEmpty() ? phrase("Serial port") : printable(words.join(", ").toStdString());
        port.usb = system::usbAdapterOf(port.port);
        // Where the system does not tell the socket, the port's name is the nearest thing.
        if (!port.usb && info.hasVendorIdentifier())
            port.usb = {info.vendorIdentifier(), info.productIdentifier(), info.serialNumber().toStdString(), "",
                        port.port};
        ports.push_back(std::move(port));
    }
    for (PortInfo& port : ports)
        if (port.usb)
            port.stableName = stableNameOf(port, ports);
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

} // namespace rtulab
