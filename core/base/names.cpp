#include "core/base/names.h"

#include "core/base/errors.h"

namespace rtulab {

Failure unknownName(std::string_view text, std::string_view what, std::span<const std::string_view> names) {
    return fail(errors::kUnknownName, what, joined({names.begin(), names.end()}, ", "), inQuotes(text));
}

} // namespace rtulab
