#pragma once

#include "core/base/result.h"

#include <cstdint>
#include <vector>

namespace rtulab {

/// A name for one raw value, or for one bit of it.
struct Label {
    bool ofBit = false;
    std::int64_t key = 0;
    std::string text{};

    bool operator==(const Label&) const = default;
};

/// Reads "0=Off; 1=On; bit3=Alarm".
Result<std::vector<Label>> parseLabels(std::string_view text);
std::string labelsText(const std::vector<Label>& labels);

} // namespace rtulab
