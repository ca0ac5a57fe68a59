#pragma once

#include "core/files/user_folders.h"
#include "core/model/workspace.h"
#include "ui/widgets/colours.h"

#include <QStringList>

class QMainWindow;
class QSettings;
class QSplitter;

namespace rtulab::ui {

/// What the program remembers between runs, apart from workspaces.
class Preferences {
public:
    explicit Preferences(const UserFolders& folders) : file_(QString::fromStdString(folders.settingsFile)) {}

    bool isFirstStart() const;
    Theme theme() const;
    void setTheme(Theme theme) const;
    QStringList recentFiles() const;
    void addRecentFile(const QString& path) const;
    /// One bus of each role, with the connection that was last opened in that role, and no devices.
    Workspace lastPorts() const;
    void setLastPort(Role role, const PortConfig& config) const;
    void saveGeometry(const QMainWindow& window) const;
    void restoreGeometry(QMainWindow& window) const;
    /// A splitter is remembered under its object name.
    void saveSplitter(const QSplitter& splitter) const;
    void restoreSplitter(QSplitter& splitter) const;

private:
    QSettings store() const;

    QString file_;
};

} // namespace rtulab::ui
