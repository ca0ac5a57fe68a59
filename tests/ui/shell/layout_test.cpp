#include "tests/ui/user.h"

#include <QTest>
#include <QtWidgets>

namespace rtulab::test {

class WindowLayout : public User {
protected:
    WindowLayout() { click("Try the demo"); }

    void onEachView(const std::function<void()>& look) {
        for (const char* page : {"Master", "Slave", "Monitor", "Scan", "Learn"}) {
            goTo(page);
            auto* tabs = window->findChild<QStackedWidget*>()->currentWidget()->findChild<QTabWidget*>();
            for (int index = 0; index < (tabs != nullptr ? tabs->count() : 1); ++index) {
                if (tabs != nullptr)
                    openTab(tabs->tabText(index));
                SCOPED_TRACE(page + (" " + std::to_string(index)));
                QApplication::processEvents();
                look();
            }
        }
    }

    QSize overflow() const {
        const auto& area = dynamic_cast<QScrollArea&>(*window->centralWidget());
        return {area.horizontalScrollBar()->maximum(), area.verticalScrollBar()->maximum()};
    }
};

TEST_F(WindowLayout, EveryViewFits1280By720AndASmallerScreenScrolls) {
    onEachView([&] { EXPECT_TRUE(overflow().isNull()); });
    window->resize(800, 400);
    EXPECT_TRUE(eventually([&] { return !overflow().isEmpty(); }));
    EXPECT_EQ(window->size(), QSize(800, 400));
    window->resize(1280, 720);
    EXPECT_TRUE(eventually([&] { return overflow().isNull(); }));
}

TEST_F(WindowLayout, TabVisitsEveryControlAndGoesRightOrDown) {
    onEachView([&] {
        QWidget* first = control("Pages");
        first->setFocus();
        QWidgetList visited;
        do {
            visited << window->focusWidget();
            QTest::keyClick(visited.back(), Qt::Key_Tab);
        } while (window->focusWidget() != first && visited.size() < 100);

        const auto nameOf = [](const QWidget* widget) {
            return (widget->accessibleName() + widget->property("text").toString()).toStdString();
        };
        const auto placeOf = [&](const QWidget* widget) {
            return QRect(widget->mapTo(window, QPoint()), widget->size());
        };
        for (qsizetype index = 1; index < visited.size(); ++index) {
            const QRect from = placeOf(visited[index - 1]);
            const QRect to = placeOf(visited[index]);
            EXPECT_TRUE(to.left() > from.right() || to.top() > from.bottom())
                << nameOf(visited[index - 1]) << " to " << nameOf(visited[index]);
        }
        for (QWidget* widget : window->findChildren<QWidget*>()) {
            const bool isControl = widget->inherits("QPushButton") || widget->inherits("QCheckBox") ||
                                   widget->inherits("QComboBox") || widget->inherits("QTableView") ||
                                   widget->inherits("QLineEdit");
            const bool isDue =
                isControl && widget->isVisible() && widget->isEnabled() && widget->focusProxy() == nullptr;
            EXPECT_TRUE(!isDue || visited.contains(widget)) << nameOf(widget);
        }
    });
}

} // namespace rtulab::test
