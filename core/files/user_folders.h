#pragma once

#include <string>

namespace rtulab {

/// Where the program keeps what it remembers for one user. `main` chooses it and passes it on, so that a test can give
/// a folder of its own on any system.
struct UserFolders {
    /// An INI file, or empty for the system's own store of settings.
    std::string settingsFile;
    /// The user's own profiles, as NAME.csv.
    std::string profiles;
    /// Copies of unsaved work.
    std::string recovery;

    /// The system's usual places, unless RTULAB_HOME names a folder for all of them.
    static UserFolders standard();
    static UserFolders within(const std::string& folder);
};

} // namespace rtulab
