#pragma once

#include "core/base/text.h"

#include <array>

namespace rtulab {

/// The number behind a strongly typed value.
template <class Enum>
constexpr int number(Enum value) {
    static_assert(std::is_enum_v<Enum>);
    return static_cast<int>(value);
}

Failure unknownName(std::string_view text, std::string_view what, std::span<const std::string_view> names);

/// The names of an enum's values, in order, as the command line, JSON and files spell them.
template <class Enum, std::size_t Size>
struct Names {
    std::array<std::string_view, Size> all;

    constexpr std::string_view operator[](Enum value) const { return all[static_cast<std::size_t>(value)]; }

    Result<Enum> parse(std::string_view text, std::string_view what) const {
        const std::string wanted = lowered(trimmed(text));
        for (std::size_t i = 0; i < Size; ++i)
            if (lowered(all[i]) == wanted)
                return static_cast<Enum>(i);
        return unknownName(text, what, all);
    }
};

} // namespace rtulab
