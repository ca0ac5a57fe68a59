#include "core/base/result.h"

#include <fmt/args.h>

namespace rtulab {

std::string Error::message() const {
    fmt::dynamic_format_arg_store<fmt::format_context> store;
    for (const std::string& argument : arguments_)
        store.push_back(argument);
    if (cause_)
        store.push_back(cause_->message());
    return fmt::vformat(translated(code_->wording), store);
}

bool Error::operator==(const Error& other) const {
    return code_ == other.code_ && arguments_ == other.arguments_ &&
           (cause_ && other.cause_ ? *cause_ == *other.cause_ : cause_ == other.cause_);
}

} // namespace rtulab
