#pragma once

#include "core/registers/point.h"

#include <optional>

namespace rtulab {

/// One way to read some registers.
struct Interpretation {
    ValueType type;
    ByteOrder order;
    std::string text;
    /// Of a size that measurements commonly have. A guess, never a proof.
    bool plausible;
};

/// Every type that fits the first of these registers, each in all four orders.
std::vector<Interpretation> interpretations(WordView words);
/// For a float that is absurdly small or large: says that its order is probably wrong, and which would fit.
std::optional<std::string> orderHint(const Point& point, WordView words);

} // namespace rtulab
