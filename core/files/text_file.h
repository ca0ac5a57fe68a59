#pragma once

#include "core/base/result.h"

#include <cstddef>

namespace rtulab {

constexpr std::size_t kMaxInputFileSize = std::size_t{16} << 20U;

/// "-" reads standard input. A file over the limit is refused without being read.
Result<std::string> readFile(const std::string& path, std::size_t limit = kMaxInputFileSize);

struct DecodedText {
    /// In UTF-8, with no byte-order mark.
    std::string text;
    std::string encoding;
    /// The bytes are not wholly valid in any Unicode encoding, so this is a guess.
    bool assumed = false;
};

/// Goes by a byte-order mark or the bytes' own shape, unless an encoding such as "windows-1251" is named.
Result<DecodedText> decodeText(std::string_view bytes, const std::string& encoding = {});
Result<DecodedText> readTextFile(const std::string& path, std::size_t limit = kMaxInputFileSize);

} // namespace rtulab
