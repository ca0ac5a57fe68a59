#pragma once

#include "tests/support/child.h"
#include "ui/shell/main_window.h"
#include "ui/shell/program.h"
#include "ui/table/cell_view.h"

#include <QTemporaryDir>
#include <QtWidgets>
#include <functional>
#include <gmock/gmock.h>
#include <memory>
#include <optional>
#include <string>

namespace rtulab::test {

enum class Hands { Mouse, KeyboardAlone };

/// Works the real window as a person would: it finds visible controls by their names, and clicks and types.
class User : public testing::Test {
protected:
    User();
    ~User() override;

    void openWindow();
    /// In the topmost dialog if there is one. Throws if no such control is visible.
    QWidget* control(const QString& name) const;
    template <class Widget>
    Widget* find(const QString& name) const {
        return &dynamic_cast<Widget&>(*control(name));
    }

    /// A row of the tree, as in "Learn" or "Slave/17 Demo sensor".
    void goTo(const QString& path);
    /// Starts a job from Home, on a port that is typed in.
    void start(const QString& job, const std::string& port);
    /// As the only USB adapter.
    void plugIn(const std::string& port);
    void openTab(const QString& title);
    void click(const QString& name);
    void type(const QString& name, const QString& text);
    void choose(const QString& name, const QString& start);
    /// An item of a button's menu, or of the menu bar's.
    void pick(const QString& menu, const QString& item);
    /// Of the menu that is open.
    void pickFromPopup(const QString& item);
    void shortcut(const QString& keys) const;
    /// These go to whatever has the focus, as a keyboard's do.
    void typeKeys(const QString& text) const;
    void pressKey(Qt::Key key) const;
    QWidget* focused() const;
    enum class Replacing { No, Yes };
    /// Answers the file dialog that is open, and then its question whether to replace the file.
    void giveFile(const QString& path, Replacing replacing = Replacing::No);
    void clickCell(const QString& view, int row, int column, Qt::KeyboardModifiers modifiers = {});
    /// A cell with a tick box, or one that acts when clicked; `key` does the same from the keyboard.
    void pressCell(const QString& view, int row, int column, Qt::Key key);
    void editCell(const QString& view, int row, int column, const QString& text, Qt::Key finish = Qt::Key_Return);
    /// The click lands on the cell's switch, arrow or slider, at that share of its width.
    void clickControl(const QString& view, int row, int column, double share = 0.5);
    void connectTo(const std::string& port);

    std::string cell(const QString& view, int row, int column) const;
    ui::CellView look(const QString& view, int row, int column) const;
    /// The first row that starts with that text.
    int rowOf(const QString& view, const std::string& start) const;
    int rows(const QString& view) const;
    /// All the cells of a view, a row a line.
    std::string table(const QString& view) const;
    /// The text of all visible labels and tool buttons.
    std::string labels() const;

    static bool eventually(const std::function<bool()>& condition, Duration limit = 8s);
    testing::AssertionResult says(const std::string& text) const;
    testing::AssertionResult shows(const QString& view, int row, int column, const std::string& start) const;
    testing::AssertionResult lists(const QString& view, const std::string& text) const;

    /// Runs another program to its end while the window goes on; gives its output.
    static std::string runProgram(const QString& path, const QStringList& arguments);
    /// Returns once the program has said that it is serving.
    void startSlave(const QString& path, const QStringList& arguments);
    void startLibmodbusSlave(const std::string& port);
    QString file(const QString& name, const QByteArray& content = {}) const;

    static std::string contentOf(const QString& path);

    /// All that the window remembers goes here, and never to the developer's own folders.
    UserFolders folders;
    std::unique_ptr<ui::Program> program;
    ui::MainWindow* window = nullptr;
    Hands hands = Hands::Mouse;
    /// What the window is told is plugged in. It never sees this machine's own ports.
    PortList ports;
    int clicks = 0;

private:
    QWidget* front() const;
    void clickAt(QWidget* widget, const QPoint& at, Qt::KeyboardModifiers modifiers = {});
    /// Gives it the focus; with the keyboard alone, by pressing Tab until it has it.
    QWidget* reach(QWidget* widget) const;

    QTemporaryDir folder_;
    std::optional<Child> peer_;
};

} // namespace rtulab::test
