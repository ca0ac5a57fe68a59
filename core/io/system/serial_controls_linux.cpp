#include "core/base/parse.h"
#include "core/io/system/serial_controls.h"

#include <QSerialPort>

#include <filesystem>
#include <fstream>

#include <grp.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

namespace rtulab::system {
namespace {

namespace fs = std::filesystem;

/// Stops quietly at an error, since processes come and go and most are not ours to look into.
std::vector<fs::path> entriesOf(const fs::path& folder) {
    std::vector<fs::path> entries;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error))
        entries.push_back(entry->path());
    return entries;
}

} // namespace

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

std::optional<LineErrors> lineErrors(const QSerialPort& port) {
    serial_icounter_struct counts{};
    if (ioctl(port.handle(), TIOCGICOUNT, &counts) != 0)
        return std::nullopt;
    return LineErrors{counts.parity, counts.frame, counts.overrun + counts.buf_overrun};
}

bool drain(const QSerialPort& port) {
    return tcdrain(port.handle()) == 0;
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

std::optional<std::string> holderOf(const std::string& path) {
    std::vector<std::string> holders;
    for (const fs::path& process : entriesOf("/proc")) {
        const std::string id = process.filename();
        std::error_code error;
        const auto isPort = [&](const fs::path& descriptor) { return fs::read_symlink(descriptor, error) == path; };
        if (!parseDigits(id, 10) || !std::ranges::any_of(entriesOf(process / "fd"), isPort))
            continue;
        std::string name;
        std::getline(std::ifstream(process / "comm"), name);
        holders.push_back(phrase("{} (process {})", printable(name), id));
    }
    return holders.empty() ? std::nullopt : std::optional(joined(holders, ", "));
}

} // namespace rtulab::system
