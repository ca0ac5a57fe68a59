#include "core/files/user_folders.h"

#include <QStandardPaths>

namespace rtulab {

UserFolders UserFolders::standard() {
    if (const QString home = qEnvironmentVariable("RTULAB_HOME"); !home.isEmpty())
        return within(home.toStdString());
    UserFolders folders =
        within(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation).toStdString() + "/rtulab");
    folders.settingsFile.clear();
    return folders;
}

UserFolders UserFolders::within(const std::string& folder) {
    return {folder + "/rtulab.conf", folder + "/profiles", folder + "/recovery"};
}

} // namespace rtulab
