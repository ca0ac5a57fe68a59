#pragma once

#include "core/traffic/record.h"

#include <functional>

namespace rtulab {

constexpr std::size_t kMaxPasteSize = std::size_t{16} << 20U;

/// Finds the frames in text copied from logs, code, manuals or web pages, and hands them over in order, paired and
/// diagnosed. Fails if there are none.
Result<> readPaste(std::string_view text, const std::function<void(Record)>& take);

} // namespace rtulab
