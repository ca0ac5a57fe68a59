#pragma once

#include "core/base/phrase.h"

#include <tl/expected.hpp>

#include <memory>
#include <string>
#include <vector>

namespace rtulab {

enum class ErrorKind { InvalidInput, PortMissing, PortDenied, PortBusy, PortUnusable, PortLost, FileUnusable };

/// One of the constants in errors.h. A code is known by its address, and is never copied.
struct ErrorCode {
    ErrorKind kind;
    /// In English, with {} or {0} for each argument.
    std::string_view wording;

    constexpr std::size_t argumentCount() const {
        std::size_t count = 0;
        for (std::size_t at = 0; at + 1 < wording.size(); ++at)
            if (wording[at] == '{')
                count = wording[at + 1] == '}' ? count + 1
                                               : std::max(count, static_cast<std::size_t>(wording[at + 1] - '0') + 1);
        return count;
    }
};

/// A code and its arguments. It becomes a sentence only where it is shown, in the language in use there.
class Error {
public:
    /// An argument may be another error, which is then the cause of this one, and must come last.
    template <class... Args>
    explicit Error(const ErrorCode* code, const Args&... arguments) : code_(code) {
        (add(arguments), ...);
    }

    /// Whether this error, or its cause, has that code.
    bool is(const ErrorCode& code) const { return code_ == &code || (cause_ && cause_->is(code)); }
    /// The cause's kind, where there is a cause.
    ErrorKind kind() const { return cause_ ? cause_->kind() : code_->kind; }
    std::string message() const;
    bool operator==(const Error& other) const;

private:
    template <class T>
    void add(const T& argument) {
        arguments_.push_back(fmt::format("{}", argument));
    }
    void add(const Error& cause) { cause_ = std::make_shared<const Error>(cause); }

    const ErrorCode* code_;
    std::vector<std::string> arguments_;
    std::shared_ptr<const Error> cause_;
};

template <class T = void>
using Result = tl::expected<T, Error>;
using Failure = tl::unexpected<Error>;

/// Makes a wrong number of arguments a compile error.
template <std::size_t Count>
struct CodeTaking {
    consteval CodeTaking(const ErrorCode& wanted) : code(&wanted) {
        if (wanted.argumentCount() != Count)
            std::terminate();
    }
    const ErrorCode* code;
};

template <class... Args>
Failure fail(CodeTaking<sizeof...(Args)> checked, const Args&... arguments) {
    return Failure(Error(checked.code, arguments...));
}

/// Passes on the error of a result of another type.
template <class T>
Failure failureOf(const Result<T>& result) {
    return Failure(result.error());
}

} // namespace rtulab
