#include "ui/widgets/commands.h"

#include "ui/widgets/controls.h"

#include <QIcon>
#include <QKeySequence>
#include <QMenu>
#include <QObject>
#include <QToolButton>
#include <set>
#include <utility>

namespace rtulab::ui {
namespace {

std::set<CommandAction*>& liveActions() {
    static std::set<CommandAction*> actions;
    return actions;
}

} // namespace

CommandAction::CommandAction(QWidget* owner, Command command, std::function<void()> run, StateOf state)
    : QAction(iconOf(infoOf(command).icon), infoOf(command).text(), owner), owner_(owner), command_(command),
      run_(std::move(run)), state_(std::move(state)), icon_(infoOf(command).icon) {
    setCheckable(infoOf(command).checkable);
    owner->addAction(this);
    liveActions().insert(this);
    connect(this, &QAction::triggered, this, &CommandAction::run);
}

CommandAction::~CommandAction() {
    liveActions().erase(this);
}

void CommandAction::refresh() {
    const CommandState state = state_ ? state_() : CommandState();
    const CommandInfo& info = infoOf(command_);
    setEnabled(state.enabled);
    setChecked(state.checked);
    setText(state.text.isEmpty() ? info.text() : state.text);
    if (const Icon icon = state.icon != Icon::None ? state.icon : info.icon; std::exchange(icon_, icon) != icon)
        setIcon(iconOf(icon));
}

void CommandAction::run() {
    refresh();
    // A copy, since the command may remove its own widget.
    if (const std::function<void()> action = run_; isEnabled())
        action();
    refreshAll();
}

void CommandAction::refreshAll() {
    for (CommandAction* action : liveActions())
        if (action->owner_->isVisible())
            action->refresh();
}

CommandAction* offer(QWidget* owner, Command command, std::function<void()> run, CommandAction::StateOf state) {
    return new CommandAction(owner, command, std::move(run), std::move(state));
}

CommandAction* offerIf(QWidget* owner, Command command, std::function<void()> run, std::function<bool()> applies) {
    return offer(owner, command, std::move(run), [applies = std::move(applies)] { return CommandState{applies()}; });
}

CommandAction* findCommand(const QWidget* start, Command command) {
    for (const QWidget* widget = start; widget != nullptr;
         widget = widget->isWindow() ? nullptr : widget->parentWidget())
        for (QAction* action : widget->actions())
            if (auto* offered = dynamic_cast<CommandAction*>(action);
                offered != nullptr && offered->command() == command)
                return offered;
    return nullptr;
}

QString keysOf(Command command) {
    return QKeySequence::listFromString(infoOf(command).keys).value(0).toString(QKeySequence::NativeText);
}

QToolButton* commandButton(CommandAction* action, const QString& shortText) {
    QToolButton* button = toolButton(infoOf(action->command()).icon, {});
    const auto follow = [button, action, shortText] {
        const QString keys = keysOf(action->command());
        button->setText(!shortText.isEmpty() && action->text() == infoOf(action->command()).text() ? shortText
                                                                                                   : action->text());
        button->setToolTip(plainTip(keys.isEmpty() ? action->text() : QString("%1 (%2)").arg(action->text(), keys)));
        button->setIcon(action->icon());
        button->setEnabled(action->isEnabled());
        button->setChecked(action->isChecked());
    };
    button->setCheckable(action->isCheckable());
    QObject::connect(action, &QAction::changed, button, follow);
    QObject::connect(button, &QToolButton::clicked, action, [action, follow] {
        follow();
        action->run();
    });
    follow();
    return button;
}

void addCommands(QMenu& menu, const QWidget* start, const std::vector<Command>& commands) {
    for (const Command command : commands) {
        CommandAction* offered = findCommand(start, command);
        if (offered == nullptr)
            continue;
        offered->refresh();
        QAction* item = menu.addAction(offered->isCheckable() ? QIcon() : offered->icon(),
                                       offered->text() + '\t' + keysOf(command), offered, &CommandAction::run);
        item->setEnabled(offered->isEnabled());
        item->setCheckable(offered->isCheckable());
        item->setChecked(offered->isChecked());
    }
}

} // namespace rtulab::ui
