#include "tests/ui/user.h"

#include "ui/bus_page/bus_page.h"
#include "ui/shell/page_stack.h"
#include "ui/shell/preferences.h"

#include <QAbstractItemModelTester>
#include <QTest>
#include <QtWidgets>

namespace rtulab::test {
namespace {

QString plain(QString text) {
    return text.remove('&');
}

std::vector<std::string> commandOf(const QString& path, const QStringList& arguments) {
    std::vector<std::string> command{path.toStdString()};
    for (const QString& argument : arguments)
        command.push_back(argument.toStdString());
    return command;
}

void press(QWidget* widget, Qt::Key key, int times = 1) {
    for (; times > 0; --times)
        QTest::keyClick(widget, key);
}

void pickByKeys(QMenu* popup, const QString& item) {
    const auto isOnItem = [&] {
        return popup->activeAction() != nullptr && plain(popup->activeAction()->text()).startsWith(item);
    };
    for (auto tries = popup->actions().size(); tries > 0 && !isOnItem(); --tries)
        press(popup, Qt::Key_Down);
    EXPECT_TRUE(popup->isVisible() && isOnItem()) << item.toStdString();
    press(popup, isOnItem() ? Qt::Key_Return : Qt::Key_Escape);
}

void replaceText(QWidget* editor, const QString& text) {
    QTest::keyClick(editor, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(editor, Qt::Key_Delete);
    for (const QChar c : text)
        QTest::sendKeyEvent(QTest::Click, editor, c == '\n' ? Qt::Key_Return : Qt::Key_unknown, QString(c),
                            Qt::NoModifier);
}

} // namespace

User::User() {
    folders = UserFolders::within(file("home").toStdString());
    // The window would otherwise offer this machine's first real port, which no test may touch.
    for (const Role role : {Role::Master, Role::Slave, Role::Monitor})
        ui::Preferences(folders).setLastPort(role, {SerialPort{file("no-port").toStdString()}});
    openWindow();
}

User::~User() {
    program.reset();
}

void User::openWindow() {
    program.reset();
    program = std::make_unique<ui::Program>(folders);
    window = &program->window;
    window->resize(1280, 720);
    window->show();
    EXPECT_TRUE(QTest::qWaitForWindowActive(window));
    const auto testModels = [](const QWidget& page) {
        for (const QTableView* view : page.findChildren<QTableView*>())
            new QAbstractItemModelTester(view->model(), QAbstractItemModelTester::FailureReportingMode::Warning,
                                         view->model());
    };
    testModels(*window);
    QObject::connect(&window->pages(), &ui::PageStack::pageAdded, testModels);
}

QWidget* User::front() const {
    QApplication::processEvents();
    QWidget* dialog = QApplication::activeModalWidget();
    return dialog != nullptr ? dialog : window;
}

QWidget* User::control(const QString& name) const {
    for (QWidget* widget : front()->findChildren<QWidget*>()) {
        const auto* button = qobject_cast<QAbstractButton*>(widget);
        const bool byText = button != nullptr && widget->accessibleName().isEmpty() && plain(button->text()) == name;
        if (widget->isVisible() && (widget->accessibleName() == name || byText))
            return widget;
    }
    throw std::runtime_error("no visible control is named " + name.toStdString() + "; the labels say:\n" + labels());
}

QWidget* User::reach(QWidget* widget) const {
    if (hands == Hands::Mouse) {
        widget->setFocus();
        return widget;
    }
    // With no window manager, nothing else hands the focus back after a dialog or a menu.
    front()->activateWindow();
    EXPECT_TRUE(QTest::qWaitForWindowActive(front()));
    for (int presses = 0; presses < 100 && !widget->hasFocus(); ++presses)
        press(QApplication::focusWidget() != nullptr ? QApplication::focusWidget() : front(), Qt::Key_Tab);
    if (!widget->hasFocus())
        throw std::runtime_error(fmt::format(
            "Tab does not reach {}{}, and ends on {}", widget->accessibleName().toStdString(),
            widget->property("text").toString().toStdString(), front()->focusWidget()->accessibleName().toStdString()));
    return widget;
}

void User::goTo(const QString& page) {
    auto* list = find<QListWidget>("Pages");
    if (hands == Hands::KeyboardAlone) {
        press(reach(list), Qt::Key_Home);
        return press(list, Qt::Key_Down, list->row(list->findItems(page, Qt::MatchExactly).value(0)));
    }
    QTest::mouseClick(list->viewport(), Qt::LeftButton, {},
                      list->visualItemRect(list->findItems(page, Qt::MatchExactly).value(0)).center());
}

void User::openTab(const QString& title) {
    for (QTabBar* bar : front()->findChildren<QTabBar*>())
        for (int index = 0; bar->isVisible() && index < bar->count(); ++index) {
            if (!bar->tabText(index).startsWith(title))
                continue;
            if (hands == Hands::Mouse)
                return QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(index).center());
            return press(reach(bar), index > bar->currentIndex() ? Qt::Key_Right : Qt::Key_Left,
                         std::abs(index - bar->currentIndex()));
        }
    throw std::runtime_error("no tab " + title.toStdString());
}

void User::click(const QString& name) {
    QWidget* widget = reach(control(name));
    if (hands == Hands::KeyboardAlone)
        return press(widget, Qt::Key_Space);
    QTest::mouseClick(widget, Qt::LeftButton, {}, {8, widget->height() / 2});
}

void User::type(const QString& name, const QString& text) {
    QWidget* widget = reach(control(name));
    const auto* box = qobject_cast<QComboBox*>(widget);
    replaceText(box != nullptr ? box->lineEdit() : widget, text);
}

void User::choose(const QString& name, const QString& start) {
    auto* box = find<QComboBox>(name);
    const int wanted = box->findText(start, Qt::MatchStartsWith);
    ASSERT_GE(wanted, 0) << start.toStdString();
    press(reach(box), Qt::Key_F4);
    press(box->view(), Qt::Key_Home);
    press(box->view(), Qt::Key_Down, wanted);
    QTest::keyClick(box->view(), Qt::Key_Return);
    ASSERT_EQ(box->currentIndex(), wanted);
}

void User::pick(const QString& menu, const QString& item) {
    const QList<QAction*> titles = window->menuBar()->actions();
    const auto title =
        std::ranges::find_if(titles, [&](const QAction* action) { return plain(action->text()) == menu; });
    QMenu* popup = title != titles.end() ? (*title)->menu() : find<QPushButton>(menu)->menu();
    if (hands == Hands::KeyboardAlone && title != titles.end()) {
        reach(control("Pages"));
        QTest::keyClick(window, menu[0].toLower().toLatin1(), Qt::AltModifier);
        return pickByKeys(popup, item);
    }
    if (hands == Hands::KeyboardAlone) {
        QWidget* opener = reach(control(menu));
        // A button runs its menu in an event loop of its own.
        bool picked = false;
        QTimer::singleShot(0, popup, [&] { pickByKeys(popup, item), picked = true; });
        press(opener, Qt::Key_Space);
        ASSERT_TRUE(eventually([&] { return picked; }));
        return;
    }
    popup->popup({0, 0});
    for (QAction* action : popup->actions())
        if (plain(action->text()).startsWith(item) && action->isEnabled())
            return QTest::mouseClick(popup, Qt::LeftButton, {}, popup->actionGeometry(action).center());
    throw std::runtime_error("no menu item " + item.toStdString());
}

QWidget* User::focused() const {
    // With no window manager, nothing else gives a dialog the focus.
    front()->activateWindow();
    EXPECT_TRUE(QTest::qWaitForWindowActive(front()));
    return QApplication::focusWidget() != nullptr ? QApplication::focusWidget() : front();
}

void User::typeKeys(const QString& text) const {
    for (const QChar c : text)
        QTest::keyClicks(focused(), QString(c));
}

void User::pressKey(Qt::Key key) const {
    press(focused(), key);
}

void User::giveFile(const QString& path, Replacing replacing) {
    auto* edit = front()->findChild<QLineEdit*>("fileNameEdit");
    ASSERT_NE(edit, nullptr);
    edit->setText(path);
    // The question runs in an event loop of its own.
    if (replacing == Replacing::Yes)
        QTimer::singleShot(0, window, [this] { click("Yes"); });
    QTest::keyClick(edit, Qt::Key_Return);
}

void User::clickCell(const QString& view, int row, int column, Qt::KeyboardModifiers modifiers) {
    auto* items = find<QAbstractItemView>(view);
    if (hands == Hands::KeyboardAlone) {
        QTest::keyClick(reach(items), Qt::Key_Home, Qt::ControlModifier);
        press(items, Qt::Key_Down, row);
        press(items, Qt::Key_Right, column);
        ASSERT_EQ(items->currentIndex(), items->model()->index(row, column));
        return;
    }
    const QModelIndex index = items->model()->index(row, column);
    items->scrollTo(index);
    items->setFocus();
    const QRect area = items->visualRect(index);
    QTest::mouseClick(items->viewport(), Qt::LeftButton, modifiers, {area.left() + 9, area.center().y()});
}

void User::pressCell(const QString& view, int row, int column, Qt::Key key) {
    clickCell(view, row, column);
    if (hands == Hands::KeyboardAlone)
        press(control(view), key);
}

void User::editCell(const QString& view, int row, int column, const QString& text, Qt::Key finish) {
    clickCell(view, row, column);
    QTest::keyClick(control(view), Qt::Key_F2);
    const auto editors = control(view)->findChildren<QLineEdit*>();
    const auto editor = std::ranges::find_if(editors, &QWidget::isVisible);
    ASSERT_NE(editor, editors.end()) << "the cell cannot be edited";
    replaceText(*editor, text);
    QTest::keyClick(*editor, finish);
}

void User::connectTo(const std::string& port) {
    type("Port", QString::fromStdString(port));
    click("Connect");
    ASSERT_TRUE(says("● "));
}

std::string User::cell(const QString& view, int row, int column) const {
    return find<QAbstractItemView>(view)->model()->index(row, column).data().toString().toStdString();
}

int User::rows(const QString& view) const {
    return find<QAbstractItemView>(view)->model()->rowCount();
}

std::string User::table(const QString& view) const {
    const QAbstractItemModel* model = find<QAbstractItemView>(view)->model();
    QString text;
    const std::function<void(const QModelIndex&)> add = [&](const QModelIndex& parent) {
        for (int row = 0; row < model->rowCount(parent); ++row) {
            for (int column = 0; model->index(row, column, parent).isValid(); ++column)
                text += model->index(row, column, parent).data().toString() + '|';
            text += '\n';
            if (model->hasChildren(model->index(row, 0, parent)))
                add(model->index(row, 0, parent));
        }
    };
    add({});
    return text.toStdString();
}

std::string User::labels() const {
    QString text;
    for (const QLabel* label : front()->findChildren<QLabel*>())
        if (label->isVisible())
            text += label->text() + '\n';
    return text.toStdString();
}

bool User::eventually(const std::function<bool()>& condition) {
    return QTest::qWaitFor(condition, 8'000);
}

testing::AssertionResult User::says(const std::string& text) const {
    return testing::AssertionResult(eventually([&] { return labels().find(text) != std::string::npos; })) << labels();
}

testing::AssertionResult User::shows(const QString& view, int row, int column, const std::string& start) const {
    return testing::AssertionResult(eventually([&] { return cell(view, row, column).starts_with(start); }))
           << table(view) << labels();
}

testing::AssertionResult User::lists(const QString& view, const std::string& text) const {
    return testing::AssertionResult(eventually([&] { return table(view).find(text) != std::string::npos; }))
           << table(view) << labels();
}

std::string User::runProgram(const QString& path, const QStringList& arguments) {
    Child child(commandOf(path, arguments));
    EXPECT_TRUE(eventually([&] { return child.hasEnded(); }));
    return child.output();
}

void User::startSlave(const QString& path, const QStringList& arguments) {
    peer_.emplace(commandOf(path, arguments));
    ASSERT_TRUE(eventually([&] { return peer_->output().find("Serving") != std::string::npos; })) << peer_->output();
}

void User::startLibmodbusSlave(const std::string& port) {
    startSlave(LIBMODBUS_PEER, {"slave", QString::fromStdString(port), "19200"});
}

QString User::file(const QString& name, const QByteArray& content) const {
    QFile made(folder_.filePath(name));
    if (!content.isNull() && made.open(QIODevice::WriteOnly))
        made.write(content);
    return made.fileName();
}

std::string User::contentOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
}

} // namespace rtulab::test
