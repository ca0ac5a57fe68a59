#pragma once

#include "core/slave/slave_definition.h"

// A profile is a register map with values, known by name.
namespace rtulab {

constexpr SlaveId kDemoSlave{17};

/// Where users put their own, as NAME.csv.
std::string profileFolder();
std::vector<std::string> profileNames();
/// A user's profile wins over a built-in one of the same name.
Result<Points> loadProfile(const std::string& name);
/// Always the built-in sensor.
SlaveDefinition demoSensor();

} // namespace rtulab
