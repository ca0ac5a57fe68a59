#pragma once

#include "core/base/phrase.h"

#include <tl/expected.hpp>

namespace rtulab {

enum class ErrorKind { InvalidInput, PortMissing, PortDenied, PortBusy, PortUnusable, PortLost, FileUnusable };

struct Error {
    ErrorKind kind = ErrorKind::InvalidInput;
    /// Names the cause and, where there is one, the fix.
    std::string message{};
};

template <class T = void>
using Result = tl::expected<T, Error>;
using Failure = tl::unexpected<Error>;

template <class... Args>
Failure failure(ErrorKind kind, fmt::format_string<Args...> pattern, Args&&... args) {
    return Failure(Error{kind, phrase(pattern, std::forward<Args>(args)...)});
}

template <class... Args>
Failure invalid(fmt::format_string<Args...> pattern, Args&&... args) {
    return failure(ErrorKind::InvalidInput, pattern, std::forward<Args>(args)...);
}

/// Passes on the error of a result of another type.
template <class T>
Failure failureOf(const Result<T>& result) {
    return Failure(result.error());
}

} // namespace rtulab
