#pragma once

#include "core/traffic/record.h"

namespace rtulab {

/// The record is a good reply that answers its request in full. This is the one place that decides whether the values
/// of an exchange in the traffic may be used.
bool confirmsRequest(const Record& record);

/// What an intact write asks for, or what a good reply gives or confirms.
std::optional<BlockValues> valuesIn(const Record& record);

} // namespace rtulab
