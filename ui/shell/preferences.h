#pragma once

#include "ui/widgets/colours.h"

class QMainWindow;

// What the program remembers between runs, apart from workspaces.
namespace rtulab::ui::preferences {

bool isFirstStart();
Theme theme();
void setTheme(Theme theme);
/// The window's size and the positions of its splitters.
void saveLayout(const QMainWindow& window);
void restoreLayout(QMainWindow& window);

} // namespace rtulab::ui::preferences
