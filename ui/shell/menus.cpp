#include "ui/shell/menus.h"

#include "ui/session/preferences.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QAction>
#include <QIcon>
#include <QKeySequence>
#include <QMainWindow>
#include <QMenu>
#include <QMenuBar>
#include <QString>

namespace rtulab::ui {

Menus::Menus(QMainWindow& window, const Context& context, Resolve resolve)
    : context_(context), resolve_(std::move(resolve)) {
    std::map<MenuName, QMenu*> menus;
    for (const CommandInfo& info : allCommands()) {
        QMenu*& menu = menus[info.menu];
        if (menu == nullptr) {
            menu = window.menuBar()->addMenu(titleOf(info.menu));
            connect(menu, &QMenu::aboutToShow, this, [this, shown = menu] {
                refresh();
                assignMnemonics(*shown);
            });
        }
        if (info.startsGroup)
            menu->addSeparator();
        QAction* item = items_[info.command] = menu->addAction(info.checkable ? QIcon() : iconOf(info.icon),
                                                               info.text(), this, [this, command = info.command] {
                                                                   if (CommandAction* action = resolve_(command))
                                                                       action->run();
                                                               });
        if (*info.keys != '\0')
            item->setShortcuts(QKeySequence::listFromString(info.keys));
        item->setCheckable(info.checkable);
        item->setAutoRepeat(info.command == Command::Undo || info.command == Command::Redo);
        // Its shortcut then works while the menu bar is hidden too.
        window.addAction(item);
        if (info.command == Command::OpenCapture)
            addRecentFiles(*menu);
    }
}

void Menus::addRecentFiles(QMenu& file) {
    QMenu* recent = file.addMenu(tr("Open recent"));
    connect(&file, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : Preferences(context_.folders).recentFiles())
            recent->addAction(literal(path.toStdString()), this,
                              [this, path] { context_.navigator.openFile(path.toStdString()); });
        recent->setEnabled(!recent->isEmpty());
    });
}

void Menus::refresh() {
    for (const auto& [command, item] : items_) {
        CommandAction* action = resolve_(command);
        if (action != nullptr)
            action->refresh();
        item->setEnabled(action != nullptr && action->isEnabled());
        item->setChecked(action != nullptr && action->isChecked());
        if (const QString text = action != nullptr ? action->text() : infoOf(command).text();
            item->text().remove('&') != text)
            item->setText(text);
    }
}

/// Texts change with what they apply to, and with the language, so the keys are chosen as the menu opens.
void Menus::assignMnemonics(const QMenu& menu) const {
    QString taken;
    for (QAction* item : menu.actions()) {
        QString text = item->text().remove('&');
        const auto isFree = [&](qsizetype at) {
            return text[at].isLetter() && !taken.contains(text[at], Qt::CaseInsensitive);
        };
        qsizetype found = -1;
        for (qsizetype at = text.size() - 1; at >= 0; --at)
            if (isFree(at) && (found < 0 || at == 0 || text[at - 1] == ' ' || (found > 0 && text[found - 1] != ' ')))
                found = at;
        if (found < 0 || !item->isEnabled()) {
            item->setText(text);
            continue;
        }
        taken += text[found];
        item->setText(text.insert(found, '&'));
    }
}

} // namespace rtulab::ui
