#include "tests/support/pty.h"

#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <unistd.h>

namespace rtulab::test {
namespace {

std::jthread pump(const Pty& from, const Pty& to) {
    return std::jthread([&from, &to](const std::stop_token& stop) {
        while (!stop.stop_requested())
            to.write(from.readAvailable(20ms));
    });
}

} // namespace

Pty::Pty() {
    termios raw{};
    cfmakeraw(&raw);
    if (openpty(&ours_, &theirs_, nullptr, &raw, nullptr) != 0)
        throw std::system_error(errno, std::generic_category(), "openpty");
    path_ = ttyname(theirs_);
    for (const int descriptor : {ours_, theirs_})
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
}

Pty::~Pty() {
    close(ours_);
    close(theirs_);
}

void Pty::write(ByteView bytes) const {
    if (!bytes.empty() && ::write(ours_, bytes.data(), bytes.size()) != std::ssize(bytes))
        throw std::system_error(errno, std::generic_category(), "write");
}

Bytes Pty::readAvailable(Duration wait) const {
    pollfd request{ours_, POLLIN, 0};
    Bytes bytes(4096);
    const bool ready = poll(&request, 1, static_cast<int>(wait / 1ms)) > 0;
    bytes.resize(static_cast<std::size_t>(ready ? std::max<ssize_t>(::read(ours_, bytes.data(), bytes.size()), 0) : 0));
    return bytes;
}

Bytes Pty::read(std::size_t count, Duration wait) const {
    Bytes bytes;
    for (const Instant end = Clock::now() + wait; bytes.size() < count && Clock::now() < end;)
        append(bytes, readAvailable(10ms));
    return bytes;
}

NullModem::NullModem() : toRight_(pump(left, right)), toLeft_(pump(right, left)) {}

} // namespace rtulab::test
