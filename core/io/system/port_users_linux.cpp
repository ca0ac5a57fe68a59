#include "core/base/parse.h"
#include "core/base/text.h"
#include "core/io/system/port_users.h"

#include <QSerialPort>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>

#include <sys/file.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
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

std::string startOf(const fs::path& path) {
    std::string text(512, '\0');
    std::ifstream file(path, std::ios::binary);
    text.resize(static_cast<std::size_t>(file.read(text.data(), std::ssize(text)).gcount()));
    return text;
}

std::optional<pid_t> parseProcessId(std::string_view text) {
    const auto id = parseDigits(text, 10);
    return id > 0U && id < 1U << 30U ? std::optional(static_cast<pid_t>(*id)) : std::nullopt;
}

std::string programOf(pid_t process) {
    return std::string(trimmed(startOf(fmt::format("/proc/{}/comm", process))));
}

std::string nameOf(pid_t process) {
    const std::string program = programOf(process);
    return phrase("{} (process {})", program.empty() ? phrase("another program") : printable(program), process);
}

bool isRunning(pid_t process) {
    return (kill(process, 0) == 0 || errno == EPERM) &&
           !contains(startOf(fmt::format("/proc/{}/stat", process)), ") Z ");
}

/// Opening the port to try the lock would raise RTS and change the line under its holder, so the kernel's list is read.
std::optional<std::string> flockHolderOf(const std::string& device) {
    struct stat status {};
    if (stat(device.c_str(), &status) != 0)
        return std::nullopt;
    const std::string file = fmt::format("{:02x}:{:02x}:{}", major(status.st_dev), minor(status.st_dev), status.st_ino);
    std::ifstream locks("/proc/locks");
    // As in "1: FLOCK ADVISORY WRITE 812 00:05:97 0 EOF".
    for (std::string line; std::getline(locks, line);) {
        const std::vector<std::string_view> words = splitAny(line, " ");
        if (words.size() < 6 || words[5] != file)
            continue;
        if (const auto process = parseProcessId(words[4]); process && isRunning(*process))
            return nameOf(*process);
        // A lock outlives the process that took it, if a child has the descriptor.
        const std::string users = otherUsersOf(device);
        return users.empty() ? phrase("another program") : users;
    }
    return std::nullopt;
}

/// The live owner of a lock file, which starts with a process id: as text, or in old programs as four bytes.
std::optional<pid_t> ownerOf(const fs::path& lockFile) {
    std::error_code error;
    const std::string content = fs::is_regular_file(lockFile, error) ? startOf(lockFile) : "";
    const std::vector<std::string_view> words = splitAny(content, " \t\r\n");
    auto process = words.empty() ? std::nullopt : parseProcessId(words[0]);
    if (pid_t binary = 0; !process && content.size() == sizeof binary) {
        std::memcpy(&binary, content.data(), sizeof binary);
        process = parseProcessId(std::to_string(binary));
    }
    // Qt adds the program's name and the host's, and so shows when the id has gone to another program.
    const std::vector<std::string_view> lines = splitAny(content, "\n");
    if (!process || !isRunning(*process) || (lines.size() >= 3 && !lines[1].starts_with(programOf(*process))))
        return std::nullopt;
    return process;
}

std::optional<std::string> lockFileHolderOf(const std::string& device, const std::string& alias) {
    std::set<std::string> names;
    for (std::string name : {device, alias}) {
        names.insert(fs::path(name).filename());
        name.erase(0, name.starts_with("/dev/") ? std::strlen("/dev/") : 0);
        std::ranges::replace(name, '/', '_');
        names.insert(name);
    }
    for (const char* folder : {"/var/lock", "/run/lock", "/var/lock/lockdev", "/etc/locks", "/var/spool/locks",
                               "/var/spool/lock", "/var/spool/uucp", "/tmp", "/var/tmp"})
        for (const std::string& name : names)
            if (const fs::path file = fs::path(folder) / ("LCK.." + name); const auto owner = ownerOf(file))
                return phrase("{}, through the lock file {}", nameOf(*owner), printable(file.string()));
    return std::nullopt;
}

bool isOtherEndOf(const fs::path& descriptor, const std::string& target, const std::string& device) {
    return target.ends_with("/ptmx") && device.starts_with("/dev/pts/") &&
           contains(startOf(descriptor.parent_path().parent_path() / "fdinfo" / descriptor.filename()),
                    fmt::format("tty-index:\t{}\n", fs::path(device).filename().string()));
}

} // namespace

std::optional<std::string> lockHolderOf(const std::string& device, const std::string& alias) {
    const auto holder = flockHolderOf(device);
    return holder ? holder : lockFileHolderOf(device, alias);
}

bool lockPort(const QSerialPort& port) {
    return flock(port.handle(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

std::string otherUsersOf(const std::string& device) {
    std::vector<std::string> users;
    for (const fs::path& folder : entriesOf("/proc")) {
        const auto process = parseProcessId(folder.filename().string());
        if (!process || *process == getpid())
            continue;
        bool hasIt = false;
        bool madeIt = false;
        for (const fs::path& descriptor : entriesOf(folder / "fd")) {
            std::error_code error;
            const std::string target = fs::read_symlink(descriptor, error);
            hasIt = hasIt || target == device;
            madeIt = madeIt || isOtherEndOf(descriptor, target, device);
        }
        if (hasIt && !madeIt)
            users.push_back(nameOf(*process));
    }
    return joined(users, ", ");
}

} // namespace rtulab::system
