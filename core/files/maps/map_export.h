#pragma once

#include "core/registers/point.h"

namespace rtulab {

/// Our own form, which imports back unchanged.
std::string exportMap(const Points& points);

} // namespace rtulab
