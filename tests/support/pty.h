#pragma once

#include "core/base/bytes.h"
#include "core/base/time.h"

#include <thread>

namespace rtulab::test {

/// A real pseudo-terminal. The program under test opens path(); the test holds the other end.
class Pty {
public:
    Pty();
    Pty(const Pty&) = delete;
    Pty& operator=(const Pty&) = delete;
    ~Pty();

    const std::string& path() const { return path_; }
    void write(ByteView bytes) const;
    /// Blocks until that many bytes have come, or gives what came in time.
    Bytes read(std::size_t count, Duration wait = 10s) const;
    /// What has come, waiting that long for the first byte.
    Bytes readAvailable(Duration wait) const;

private:
    int ours_ = -1;
    /// Held open so that our end sees no hang-up between the program's visits.
    int theirs_ = -1;
    std::string path_;
};

/// Two pseudo-terminals joined like the ends of a cable.
class NullModem {
public:
    NullModem();

    const Pty left;
    const Pty right;

private:
    std::jthread toRight_;
    std::jthread toLeft_;
};

} // namespace rtulab::test
