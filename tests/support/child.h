#pragma once

#include <cstdio>
#include <string>
#include <sys/types.h>
#include <vector>

namespace rtulab::test {

/// Another program, killed on destruction. QProcess would do, but its way of starting one blinds ThreadSanitizer.
class Child {
public:
    explicit Child(std::vector<std::string> command);
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child();

    bool hasEnded();
    /// Standard output and standard error so far.
    std::string output() const;

private:
    std::FILE* output_ = std::tmpfile();
    pid_t id_ = 0;
};

} // namespace rtulab::test
