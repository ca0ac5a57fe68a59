#include "tests/ui/user.h"
#include "ui/points/points_model.h"
#include "ui/session/page.h"
#include "ui/session/page_id.h"
#include "ui/shell/page_info.h"
#include "ui/shell/pane_area.h"
#include "ui/table/cell_delegate.h"

#include <QTest>
#include <fmt/core.h>
#include <functional>
#include <gmock/gmock.h>
#include <string>

namespace rtulab::test {

class WindowLayout : public User {
protected:
    WindowLayout() { click("Try the demo"); }

    ui::PaneArea& panes() const { return *window->findChild<ui::PaneArea*>(); }
    void onEachView(const std::function<void()>& look) {
        pick("View", "Put all");
        for (const char* page : {"Home", "Master", "Master/17 Demo sensor", "Master/17 · 40001–40004", "Slave",
                                 "Slave/17 Demo sensor", "Monitor", "Monitor/17 Demo sensor", "Trend", "Learn",
                                 "Find a device", "Send any", "capture", "manual"}) {
            const QString name = page;
            if (name == "capture")
                window->openFile(RTULAB_FIXTURES "/capture-v1.pcapng");
            else if (name == "manual")
                shortcut("F1");
            else if (name == "Find a device" || name == "Send any")
                pick("Tools", name);
            else
                goTo(name);
            auto* tabs = panes().currentPage()->findChild<QTabWidget*>();
            for (int index = 0; index < (tabs != nullptr ? tabs->count() : 1); ++index) {
                if (tabs != nullptr)
                    tabs->setCurrentIndex(index);
                SCOPED_TRACE(page + (" " + std::to_string(index)));
                QApplication::processEvents();
                QApplication::processEvents();
                look();
            }
        }
    }
    QSize overflow() const {
        const auto* area = panes().currentPage()->findChild<QScrollArea*>();
        return {area->horizontalScrollBar()->maximum(), area->verticalScrollBar()->maximum()};
    }
    int rowsInView(const QString& name) const {
        const auto* view = find<QTableView>(name);
        return std::min(view->viewport()->height() / view->rowHeight(0), view->model()->rowCount());
    }
    bool isWhollyInView(const QString& name, int column) const {
        const auto* view = find<QTableView>(name);
        return view->columnViewportPosition(column) + view->columnWidth(column) <= view->viewport()->width();
    }
};

TEST_F(WindowLayout, EveryViewFits1280By720AndASmallerScreenScrolls) {
    onEachView([&] { EXPECT_TRUE(eventually([&] { return overflow().isNull(); })); });
    goTo("Learn");
    window->resize(800, 400);
    EXPECT_TRUE(eventually([&] { return !overflow().isEmpty(); }));
    EXPECT_EQ(window->size(), QSize(800, 400));
    window->resize(1280, 720);
    EXPECT_TRUE(eventually([&] { return overflow().isNull(); }));
}

TEST_F(WindowLayout, ALaptopShowsOver22PointsWithTheirWholeNamesOr125Registers) {
    std::string map = "name,address\n";
    for (int index = 0; index < 300; ++index)
        map += fmt::format("Phase L1 total harmonic distortion of the current {},{}\n", index, index);
    pick("File", "New");
    // Less a title bar and a task bar.
    window->resize(1366, 700);
    window->openFile(file("meter.csv", map.c_str()).toStdString());
    click("Import");
    shortcut("Ctrl+J");
    EXPECT_GE(rowsInView("Points"), 22);
    EXPECT_TRUE(isWhollyInView("Points", ui::PointsModel::Unit));
    EXPECT_GE(find<QTableView>("Points")->columnWidth(0),
              ui::CellDelegate::widthOf(look("Points", 299, 0), window->font()));
    shortcut("Ctrl+G");
    type("Count", "125");
    pressKey(Qt::Key_Tab);
    EXPECT_EQ(rowsInView("Registers read"), 13);
    EXPECT_TRUE(isWhollyInView("Registers read", 11));
}

TEST_F(WindowLayout, AWorkspaceOpensWithItsViewsWhereTheyWere) {
    goTo("Monitor");
    shortcut("Ctrl+\\");
    shortcut("Ctrl+J");
    pick("File", "Save");
    giveFile(file("site.rtulab"));
    const auto shown = [this] {
        QStringList pages;
        for (const ui::PageId& page : panes().visiblePages())
            pages << ui::storedPage(page, program->document.workspace());
        return pages;
    };
    const QStringList before = shown();
    EXPECT_EQ(before, (QStringList{"device 0 0", "bus 2 1", "trend"}));
    window->close();
    openWindow();
    clickCell("Recent files", 0, 0);
    EXPECT_EQ(shown(), before);
    EXPECT_THROW(control("Traffic"), std::exception);
}

TEST_F(WindowLayout, EveryControlHasAName) {
    onEachView([&] {
        for (const QWidget* widget : window->findChildren<QWidget*>()) {
            const bool needsOne =
                (widget->inherits("QComboBox") || widget->inherits("QTableView") || widget->inherits("QLineEdit")) &&
                qobject_cast<QComboBox*>(widget->parent()) == nullptr;
            EXPECT_TRUE(!needsOne || !widget->isVisible() || !widget->accessibleName().isEmpty())
                << widget->metaObject()->className();
        }
    });
}

TEST_F(WindowLayout, TabVisitsEveryControl) {
    onEachView([&] {
        QWidget* first = control("Workspace");
        focused();
        first->setFocus();
        QWidgetList visited;
        QList<QPointer<QWidget>> due;
        for (QWidget* widget : panes().currentPage()->findChildren<QWidget*>()) {
            const bool isControl = widget->inherits("QPushButton") || widget->inherits("QCheckBox") ||
                                   widget->inherits("QComboBox") || widget->inherits("QTableView") ||
                                   widget->inherits("QLineEdit") ||
                                   (widget->inherits("QToolButton") && !widget->property("text").toString().isEmpty());
            if (isControl && widget->isVisible() && widget->isEnabled() && widget->focusProxy() == nullptr)
                due << widget;
        }
        do {
            visited << window->focusWidget();
            QTest::keyClick(visited.back(), Qt::Key_Tab);
        } while (window->focusWidget() != first && visited.size() < 200);
        for (const QWidget* widget : due)
            EXPECT_TRUE(!widget->isEnabled() || visited.contains(widget))
                << (widget->accessibleName() + widget->property("text").toString()).toStdString();
    });
}

} // namespace rtulab::test
