#pragma once

#include "core/files/user_folders.h"
#include "core/slave/slave_definition.h"

// A profile is a register map with values, known by name.
namespace rtulab {

constexpr SlaveId kDemoSlave{17};

std::vector<std::string> profileNames(const UserFolders& folders);
/// A user's profile wins over a built-in one of the same name.
Result<Points> loadProfile(const std::string& name, const UserFolders& folders);
/// Where the user's profile of that name is, or would be.
std::string userProfilePath(const std::string& name, const UserFolders& folders);
/// Always the built-in sensor.
SlaveDefinition demoSensor();

} // namespace rtulab
