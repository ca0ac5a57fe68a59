#pragma once

#include "core/files/workspace.h"
#include "ui/widgets/colours.h"

#include <QStringList>

class QMainWindow;

// What the program remembers between runs, apart from workspaces.
namespace rtulab::ui::preferences {

bool isFirstStart();
Theme theme();
void setTheme(Theme theme);
QStringList recentFiles();
void addRecentFile(const QString& path);
/// A workspace with nothing but its connections.
Workspace lastPorts();
void setLastPorts(const Workspace& ports);
/// The window's size and the positions of its splitters.
void saveLayout(const QMainWindow& window);
void restoreLayout(QMainWindow& window);

} // namespace rtulab::ui::preferences
