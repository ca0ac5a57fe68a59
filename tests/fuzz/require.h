#pragma once

#include <cstdlib>

/// Unlike assert(), it holds in every build.
inline void require(bool condition) {
    if (!condition)
        std::abort();
}
