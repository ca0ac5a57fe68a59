#pragma once

#include "core/files/user_folders.h"
#include "core/files/workspace.h"
#include "ui/widgets/colours.h"

#include <QStringList>

class QMainWindow;
class QSettings;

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
    /// A workspace with nothing but its connections.
    Workspace lastPorts() const;
    void setLastPorts(const Workspace& ports) const;
    /// The window's size and the positions of its splitters.
    void saveLayout(const QMainWindow& window) const;
    void restoreLayout(QMainWindow& window) const;

private:
    QSettings store() const;

    QString file_;
};

} // namespace rtulab::ui
