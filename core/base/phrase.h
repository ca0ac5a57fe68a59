#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace rtulab {

/// The core cannot call Qt's tr(), so the window lends it a translator before any thread starts.
using Translator = std::string (*)(std::string_view english);
void setTranslator(Translator translator);
std::string translated(std::string_view english);

/// Translates a pattern for people to read, then fills in its {} places.
template <class... Args>
std::string phrase(fmt::format_string<Args...> pattern, Args&&... args) {
    const fmt::string_view english = pattern;
    return fmt::vformat(translated({english.data(), english.size()}), fmt::make_format_args(args...));
}

} // namespace rtulab
