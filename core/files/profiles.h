#pragma once

#include "core/files/user_folders.h"
#include "core/model/workspace.h"

// A profile is a register map with values, known by name.
namespace rtulab {

constexpr SlaveId kDemoSlave{17};

std::vector<std::string> profileNames(const UserFolders& folders);
/// A user's profile wins over a built-in one of the same name.
Result<Points> loadProfile(const std::string& name, const UserFolders& folders);
/// Where the user's profile of that name is, or would be.
std::string userProfilePath(const std::string& name, const UserFolders& folders);

/// A master, a slave with the built-in sensor and a monitor, in that order, on the unnamed virtual bus.
Workspace demoWorkspace();

} // namespace rtulab
