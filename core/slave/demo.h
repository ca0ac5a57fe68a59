#pragma once

#include "core/slave/slave_definition.h"

namespace rtulab {

constexpr SlaveId kDemoSlave{17};

/// A sensor with drifting values in its first holding registers.
SlaveDefinition demoSensor();

} // namespace rtulab
