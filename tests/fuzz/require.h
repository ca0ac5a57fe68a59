#pragma once

#include <cstdio>
#include <cstdlib>
#include <source_location>

/// Unlike assert(), it holds in every build.
inline void require(bool condition, std::source_location place = std::source_location::current()) {
    if (condition)
        return;
    static_cast<void>(std::fprintf(stderr, "%s:%u: requirement failed\n", place.file_name(), place.line()));
    std::abort();
}
