#include "core/io/system/serial_controls.h"

#include <QSerialPort>

#include <array>

#include <asm/termbits.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

namespace rtulab::system {

bool isPseudoTerminal(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && S_ISCHR(status.st_mode) &&
           major(status.st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
           major(status.st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

bool inputWaiting(const QSerialPort& port) {
    pollfd request{port.handle(), POLLIN, 0};
    return poll(&request, 1, 0) > 0 && (request.revents & POLLIN) != 0;
}

bool isKnownToBeConnected(const QSerialPort& port) {
    // With no event asked for, only a hang-up or an error is reported.
    pollfd request{port.handle(), 0, 0};
    return poll(&request, 1, 0) == 0;
}

std::optional<LineErrors> lineErrors(const QSerialPort& port) {
    serial_icounter_struct counts{};
    if (ioctl(port.handle(), TIOCGICOUNT, &counts) != 0)
        return std::nullopt;
    return LineErrors{counts.parity, counts.frame, counts.overrun + counts.buf_overrun};
}

std::optional<LineSettings> actualLine(const QSerialPort& port) {
    termios2 modes{};
    if (ioctl(port.handle(), TCGETS2, &modes) != 0 || modes.c_ospeed == 0)
        return std::nullopt;
    const Parity parity = (modes.c_cflag & PARENB) == 0   ? Parity::None
                          : (modes.c_cflag & PARODD) != 0 ? Parity::Odd
                                                          : Parity::Even;
    LineSettings line{static_cast<int>(modes.c_ospeed), (modes.c_cflag & CSIZE) == CS7 ? 7 : 8, parity,
                      (modes.c_cflag & CSTOPB) != 0 ? 2 : 1};
    // A PC's own UART divides its clock by a whole number, and its driver does not report the rounding.
    serial_struct serial{};
    struct stat status {};
    if (fstat(port.handle(), &status) == 0 && major(status.st_rdev) == TTY_MAJOR &&
        ioctl(port.handle(), TIOCGSERIAL, &serial) == 0 && serial.io_type == SERIAL_IO_PORT &&
        serial.baud_base >= line.baud)
        line.baud = serial.baud_base / ((serial.baud_base + line.baud / 2) / line.baud);
    return line;
}

bool drain(const QSerialPort& port) {
    // This is tcdrain(), whose header clashes with the one that has termios2.
    return ioctl(port.handle(), TCSBRK, 1) == 0;
}

bool knowsWhenSent(const QSerialPort& port) {
    unsigned status = 0;
    return ioctl(port.handle(), TIOCSERGETLSR, &status) == 0;
}

void closeKeepingPins(QSerialPort& port) {
    // Qt puts the old modes back as it closes, so the change is made afterwards, through a second descriptor.
    const int last = fcntl(port.handle(), F_DUPFD_CLOEXEC, 0);
    port.close();
    if (termios2 modes{}; ioctl(last, TCGETS2, &modes) == 0) {
        modes.c_cflag &= ~static_cast<tcflag_t>(HUPCL);
        ioctl(last, TCSETS2, &modes);
    }
    if (last >= 0)
        close(last);
}

std::optional<bool> setLowLatency(const QSerialPort& port, bool on) {
    serial_struct serial{};
    if (ioctl(port.handle(), TIOCGSERIAL, &serial) != 0)
        return std::nullopt;
    constexpr int kFlag = ASYNC_LOW_LATENCY;
    const bool before = (serial.flags & kFlag) != 0;
    serial.flags = on ? serial.flags | kFlag : serial.flags & ~kFlag;
    return ioctl(port.handle(), TIOCSSERIAL, &serial) == 0 ? std::optional(before) : std::nullopt;
}

std::optional<bool> setKernelRs485(const QSerialPort& port, bool on) {
    serial_rs485 mode{};
    if (ioctl(port.handle(), TIOCGRS485, &mode) != 0)
        return std::nullopt;
    constexpr unsigned kEnabled = SER_RS485_ENABLED;
    const bool before = (mode.flags & kEnabled) != 0;
    mode.flags = on ? mode.flags | kEnabled : mode.flags & ~kEnabled;
    if (on && (mode.flags & (SER_RS485_RTS_ON_SEND | SER_RS485_RTS_AFTER_SEND)) == 0)
        mode.flags |= SER_RS485_RTS_ON_SEND;
    // The call hands back what the driver really applied.
    const bool applied = ioctl(port.handle(), TIOCSRS485, &mode) == 0 && ((mode.flags & kEnabled) != 0) == on;
    return applied ? std::optional(before) : std::nullopt;
}

std::optional<std::string> groupNeededFor(const std::string& path) {
    struct stat status {};
    if (access(path.c_str(), R_OK | W_OK) == 0 || stat(path.c_str(), &status) != 0)
        return std::nullopt;
    std::array<char, 16384> buffer{};
    group entry{};
    group* found = nullptr;
    getgrgid_r(status.st_gid, &entry, buffer.data(), buffer.size(), &found);
    return found != nullptr ? found->gr_name : std::to_string(status.st_gid);
}

} // namespace rtulab::system
