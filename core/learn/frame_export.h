#pragma once

#include "core/base/bytes.h"

namespace rtulab {

std::string asCArray(ByteView bytes);
std::string asPythonBytes(ByteView bytes);

} // namespace rtulab
