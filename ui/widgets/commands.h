#pragma once

#include "ui/widgets/command_table.h"
#include "ui/widgets/icons.h"

#include <QAction>
#include <QString>
#include <QWidget>
#include <functional>
#include <vector>

class QMenu;
class QToolButton;

namespace rtulab::ui {

struct CommandState {
    bool enabled = true;
    bool checked = false;
    /// These take the place of the command's own, where given.
    QString text{};
    Icon icon = Icon::None;
};

/// One widget's way of carrying out a command. The menus pass each command to the nearest widget that offers it,
/// starting from the one with the focus.
class CommandAction final : public QAction {
public:
    using StateOf = std::function<CommandState()>;

    CommandAction(QWidget* owner, Command command, std::function<void()> run, StateOf state);
    ~CommandAction() override;

    Command command() const { return command_; }
    void refresh();
    /// Does nothing if it cannot apply.
    void run();
    /// Brings the buttons in view up to date.
    static void refreshAll();

private:
    QWidget* owner_;
    Command command_;
    std::function<void()> run_;
    StateOf state_;
    Icon icon_;
};

CommandAction* offer(QWidget* owner, Command command, std::function<void()> run, CommandAction::StateOf state = {});
/// For a command that is only ever enabled or disabled.
CommandAction* offerIf(QWidget* owner, Command command, std::function<void()> run, std::function<bool()> applies);
/// Of that widget, or else of the nearest one around it. Null if none offers it.
CommandAction* findCommand(const QWidget* start, Command command);
/// It shows `shortText` where that is given and the command has its usual text.
QToolButton* commandButton(CommandAction* action, const QString& shortText = {});
/// Adds those that are offered, as they are now.
void addCommands(QMenu& menu, const QWidget* start, const std::vector<Command>& commands);
QString keysOf(Command command);

} // namespace rtulab::ui
