#pragma once

#include "ui/session/context.h"
#include "ui/widgets/command_table.h"

#include <QObject>
#include <functional>
#include <map>

class QAction;
class QMainWindow;
class QMenu;

namespace rtulab::ui {

class CommandAction;

/// The menu bar. Each item passes its command to the widget that offers it at the moment, and is disabled if none does.
class Menus final : public QObject {
    Q_OBJECT

public:
    /// Null where nothing offers the command.
    using Resolve = std::function<CommandAction*(Command)>;

    Menus(QMainWindow& window, const Context& context, Resolve resolve);

    /// Call before a key may be taken for a shortcut.
    void refresh();

private:
    void addRecentFiles(QMenu& file);
    void assignMnemonics(const QMenu& menu) const;

    Context context_;
    Resolve resolve_;
    std::map<Command, QAction*> items_;
};

} // namespace rtulab::ui
