#include "core/io/serial_link.h"

#include "core/io/port_list.h"
#include "core/io/system/deadline_timer.h"
#include "core/io/system/serial_controls.h"

#include <QFileInfo>
#include <QSerialPort>

namespace rtulab {
namespace {

/// Beyond this, frames are dropped: the other end of a pseudo-terminal has stopped reading.
constexpr qint64 kMostUnsent = 4096;

Failure missingPort(const std::string& port) {
    std::vector<std::string> names;
    for (const PortInfo& info : listPorts())
        names.push_back(info.port);
    return failure(ErrorKind::PortMissing, "There is no port {}. {}", printable(port),
                   names.empty() ? phrase("No serial ports exist: plug in the adapter, and check its driver.")
                                 : phrase("These exist: {}.", joined(names, ", ")));
}

Failure openFailure(const QSerialPort& port, const std::string& name, const std::string& path) {
    if (port.error() == QSerialPort::DeviceNotFoundError)
        return missingPort(name);
    if (const auto group = system::groupNeededFor(path))
        return failure(ErrorKind::PortDenied,
                       "Permission denied for {0}. It belongs to the group {1}: join that with \"sudo usermod -aG {1} "
                       "$USER\", then log in again.",
                       printable(name), *group);
    if (port.error() == QSerialPort::PermissionError)
        return failure(ErrorKind::PortBusy, "{} is busy: it is held by {}. Close it there first.", printable(name),
                       system::holderOf(path).value_or(phrase("another program")));
    return failure(ErrorKind::PortUnusable, "{} is not a serial port, or does not take these settings: {}.",
                   printable(name), port.errorString().toStdString());
}

class SerialLink final : public Link {
public:
    SerialLink(PortConfig config, Events events)
        : config_(std::move(config)), events_(std::move(events)), releaseTimer_([this] { releaseLine(); }) {}

    ~SerialLink() override {
        port_.disconnect();
        if (!port_.isOpen())
            return;
        if (lowLatencyBefore_ == false)
            system::setLowLatency(port_, false);
        if (rs485Before_ == false)
            system::setKernelRs485(port_, false);
    }

    Result<std::vector<std::string>> open() {
        // Through an alias the port would get a lock of its own.
        const std::string path = canonicalPort(config_.port);
        if (const QFileInfo file(QString::fromStdString(path)); file.isFile() || file.isDir())
            return failure(ErrorKind::PortUnusable, "{} is a file or folder, not a serial port.",
                           printable(config_.port));
        pseudoTerminal_ = system::isPseudoTerminal(path);
        port_.setPortName(QString::fromStdString(path));
        port_.setFlowControl(QSerialPort::NoFlowControl);
        setLine(config_.rules.line);
        if (!port_.open(QIODevice::ReadWrite))
            return openFailure(port_, config_.port, path);
        port_.clear(QSerialPort::Input);
        errorsAtOpen_ = system::lineErrors(port_);
        std::vector<std::string> remarks = applyControls();
        QObject::connect(&port_, &QSerialPort::readyRead, [this] { read(); });
        QObject::connect(&port_, &QSerialPort::errorOccurred, [this](auto error) { handleError(error); });
        return remarks;
    }

    void setLine(const LineSettings& line) override {
        constexpr std::array parities{QSerialPort::NoParity, QSerialPort::EvenParity, QSerialPort::OddParity};
        config_.rules.line = line;
        port_.setStopBits(line.stopBits == 2 ? QSerialPort::TwoStop : QSerialPort::OneStop);
        if (!pseudoTerminal_) {
            port_.setDataBits(static_cast<QSerialPort::DataBits>(line.dataBits));
            port_.setParity(parities[static_cast<Byte>(line.parity)]);
        }
        port_.setBaudRate(line.baud);
    }

    void write(ByteView bytes, PeerId /*to*/) override {
        if (!port_.isOpen() || port_.bytesToWrite() > kMostUnsent)
            return;
        if (drivesRts_)
            port_.setRequestToSend(config_.direction == DirectionControl::RtsHigh);
        // With bytes still waiting the kernel's buffer is full, and flush() would report that as a lost port.
        const bool backedUp = port_.bytesToWrite() > 0;
        port_.write(reinterpret_cast<const char*>(bytes.data()), static_cast<qint64>(bytes.size()));
        flushing_ = true;
        if (!backedUp)
            port_.flush();
        flushing_ = false;
        if (drivesRts_)
            releaseTimer_.set(Clock::now() + config_.rules.line.transmissionTime(bytes.size()));
    }

    bool inputWaiting() const override {
        return port_.isOpen() && (port_.bytesAvailable() > 0 || system::inputWaiting(port_));
    }

    std::optional<LineErrors> lineErrors() const override {
        const auto total = errorsAtOpen_ && port_.isOpen() ? system::lineErrors(port_) : std::nullopt;
        if (!total)
            return std::nullopt;
        return LineErrors{total->parity - errorsAtOpen_->parity, total->framing - errorsAtOpen_->framing,
                          total->overrun - errorsAtOpen_->overrun};
    }

private:
    std::vector<std::string> applyControls() {
        std::vector<std::string> remarks;
        const auto require = [&](bool supported, const std::string& control) {
            if (!supported)
                remarks.push_back(phrase("This port has no {}; going on without it.", control));
            return supported;
        };
        if (config_.lowLatency)
            lowLatencyBefore_ = system::setLowLatency(port_, true);
        if (config_.dtr != PinLevel::Unchanged)
            require(port_.setDataTerminalReady(config_.dtr == PinLevel::High), phrase("DTR line"));
        if (config_.rts != PinLevel::Unchanged)
            require(port_.setRequestToSend(config_.rts == PinLevel::High), phrase("RTS line"));
        if (config_.direction == DirectionControl::Kernel) {
            rs485Before_ = system::setKernelRs485(port_, true);
            require(rs485Before_.has_value(), phrase("RS-485 mode in its driver"));
        } else if (config_.direction != DirectionControl::Adapter) {
            drivesRts_ = require(port_.setRequestToSend(config_.direction == DirectionControl::RtsLow),
                                 phrase("RTS line for direction control"));
        }
        port_.clearError();
        return remarks;
    }

    void releaseLine() {
        if (!port_.isOpen())
            return;
        system::drain(port_);
        port_.setRequestToSend(config_.direction == DirectionControl::RtsLow);
    }

    void read() {
        const Instant arrival = Clock::now();
        std::array<char, 1024> buffer;
        while (port_.bytesAvailable() > 0) {
            const auto size = static_cast<std::size_t>(port_.read(buffer.data(), buffer.size()));
            events_.received({reinterpret_cast<const Byte*>(buffer.data()), size}, arrival, {});
        }
    }

    void handleError(QSerialPort::SerialPortError error) {
        // Qt names a hang-up by whatever errno held, and repeats it without end until the port is closed.
        const bool hungUp = error == QSerialPort::ReadError || error == QSerialPort::WriteError ||
                            error == QSerialPort::ResourceError || error == QSerialPort::PermissionError ||
                            error == QSerialPort::DeviceNotFoundError;
        if (!hungUp || flushing_ || !port_.isOpen())
            return;
        port_.close();
        events_.lost({ErrorKind::PortLost, phrase("The port {} was lost: it was unplugged, or its other end closed.",
                                                  printable(config_.port))});
    }

    PortConfig config_;
    Events events_;
    QSerialPort port_;
    DeadlineTimer releaseTimer_;
    std::optional<bool> lowLatencyBefore_;
    std::optional<bool> rs485Before_;
    std::optional<LineErrors> errorsAtOpen_;
    bool pseudoTerminal_ = false;
    bool drivesRts_ = false;
    /// A real hang-up shows again on the next read.
    bool flushing_ = false;
};

} // namespace

Result<OpenedLink> openSerialLink(const PortConfig& config, const Link::Events& events) {
    if (config.port.empty())
        return failure(ErrorKind::PortMissing, "Choose a port first.");
    auto link = std::make_unique<SerialLink>(config, events);
    auto remarks = link->open();
    if (!remarks)
        return failureOf(remarks);
    return OpenedLink{std::move(link), std::move(*remarks)};
}

} // namespace rtulab
