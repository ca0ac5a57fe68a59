#include "core/io/system/virtual_port.h"

#include "core/base/errors.h"
#include "core/io/system/virtual_port_support.h"

#include <QLockFile>
#include <QSocketNotifier>
#include <QTimer>

#include <cstring>
#include <filesystem>
#include <list>

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

namespace rtulab::system {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMaxClients = 16;

class Terminal {
public:
    Terminal() : ours(posix_openpt(O_RDWR | O_NOCTTY)) {
        termios raw{};
        if (ours < 0 || grantpt(ours) != 0 || unlockpt(ours) != 0)
            return;
        fcntl(ours, F_SETFL, O_NONBLOCK);
        fcntl(ours, F_SETFD, FD_CLOEXEC);
        device = ptsname(ours);
        theirs = open(device.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC);
        tcgetattr(theirs, &raw);
        cfmakeraw(&raw);
        tcsetattr(theirs, TCSANOW, &raw);
    }
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;
    ~Terminal() {
        if (notifier != nullptr) {
            notifier->setEnabled(false);
            notifier->deleteLater();
        }
        letGo();
        close(ours);
    }

    /// From now on our end reports a hang-up when the client leaves.
    void letGo() {
        if (theirs >= 0)
            close(std::exchange(theirs, -1));
    }

    int ours;
    int theirs = -1;
    PeerId peer{};
    std::string device;
    QSocketNotifier* notifier = nullptr;
};

/// Each client gets a pseudo-terminal of its own: as soon as one speaks, the link moves on to a fresh one. So no client
/// meets another's unread reply, settings or exclusive lock.
class VirtualPort final : public Link {
public:
    VirtualPort(const std::string& path, Events events)
        : path_(path), events_(std::move(events)), lock_(QString::fromStdString(path + ".rtulab-lock")) {}

    ~VirtualPort() override {
        if (linkIsOurs())
            unlink(path_.c_str());
    }

    Result<> open() {
        const std::string name = printable(path_.string());
        std::error_code error;
        const bool wasKilled = fs::exists(lock_.fileName().toStdString(), error);
        lock_.setStaleLockTime(0);
        if (!lock_.tryLock())
            return lock_.error() == QLockFile::LockFailedError ? fail(errors::kVirtualPortBusy, name)
                                                               : fail(errors::kVirtualPortFolder, name);
        if (fs::exists(fs::symlink_status(path_, error))) {
            const std::string target = fs::read_symlink(path_, error).string();
            const bool toTerminal = target.starts_with("/dev/pts/") || target.starts_with("/dev/ttys");
            if (!toTerminal || (fs::exists(target, error) && !wasKilled))
                return fail(errors::kVirtualPortPathTaken, name);
        }
        // A client that was killed before it spoke leaves its exclusive lock behind.
        QObject::connect(&unlocker_, &QTimer::timeout, [this] { ioctl(terminals_.back().theirs, TIOCNXCL); });
        unlocker_.start(250ms);
        return offerFreshTerminal();
    }

    void write(ByteView bytes, PeerId to) override {
        // A client that does not read loses its replies; nothing waits for it.
        if (const auto terminal = std::ranges::find(terminals_, to, &Terminal::peer); terminal != terminals_.end())
            std::ignore = ::write(terminal->ours, bytes.data(), bytes.size());
    }

    bool inputWaiting() const override {
        pollfd request{speaker_ != nullptr ? speaker_->ours : -1, POLLIN, 0};
        return poll(&request, 1, 0) > 0 && (request.revents & POLLIN) != 0;
    }

private:
    bool linkIsOurs() const {
        std::error_code error;
        return !linkedTo_.empty() && fs::read_symlink(path_, error) == linkedTo_;
    }

    Result<> offerFreshTerminal() {
        Terminal& terminal = terminals_.emplace_back();
        terminal.peer = PeerId{++lastPeer_};
        // A rename replaces the link in one step, so the path always leads somewhere.
        const std::string draft = fmt::format("{}.rtulab-{}", path_.string(), getpid());
        if (terminal.theirs < 0 || symlink(terminal.device.c_str(), draft.c_str()) != 0 ||
            rename(draft.c_str(), path_.c_str()) != 0)
            return fail(errors::kVirtualPortNotMade, printable(path_.string()), std::strerror(errno));
        linkedTo_ = terminal.device;
        terminal.notifier = new QSocketNotifier(terminal.ours, QSocketNotifier::Read);
        QObject::connect(terminal.notifier, &QSocketNotifier::activated, [this, &terminal] { read(terminal); });
        return {};
    }

    void read(Terminal& terminal) {
        const Instant arrival = Clock::now();
        std::array<Byte, 1024> buffer;
        const ssize_t size = ::read(terminal.ours, buffer.data(), buffer.size());
        if (size <= 0) {
            if (size == 0 || (errno != EAGAIN && errno != EINTR))
                drop(terminal);
            return;
        }
        if (terminal.theirs >= 0) {
            const auto offered =
                linkIsOurs() ? offerFreshTerminal() : fail(errors::kVirtualPortRemoved, printable(path_.string()));
            terminal.letGo();
            if (!offered)
                events_.lost(offered.error());
            if (terminals_.size() > kMaxClients + 1 && &terminals_.front() != &terminal)
                drop(terminals_.front());
        }
        speaker_ = &terminal;
        events_.received({buffer.data(), static_cast<std::size_t>(size)}, arrival, terminal.peer);
    }

    void drop(const Terminal& terminal) {
        if (speaker_ == &terminal)
            speaker_ = nullptr;
        const PeerId peer = terminal.peer;
        terminals_.remove_if([peer](const Terminal& each) { return each.peer == peer; });
        events_.peerLeft(peer);
    }

    fs::path path_;
    std::string linkedTo_;
    Events events_;
    QLockFile lock_;
    QTimer unlocker_;
    /// The last is the fresh one.
    std::list<Terminal> terminals_;
    Terminal* speaker_ = nullptr;
    std::uint64_t lastPeer_ = 0;
};

} // namespace

bool hasVirtualPorts() {
    return true;
}

Result<OpenedLink> createVirtualPort(const std::string& path, const Link::Events& events) {
    if (path.empty())
        return fail(errors::kVirtualPortNeedsPath);
    auto port = std::make_unique<VirtualPort>(path, events);
    return port->open().map([&] {
        return OpenedLink{std::move(port),
                          {phrase("Other programs can now open {} as a serial port.", printable(path))}};
    });
}

} // namespace rtulab::system
