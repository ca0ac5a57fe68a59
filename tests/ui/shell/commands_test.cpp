#include "tests/ui/user.h"
#include "ui/session/fixes.h"
#include "ui/session/page_id.h"
#include "ui/shell/page_info.h"

#include <gmock/gmock.h>
#include <set>
#include <string>

namespace rtulab::test {
namespace {

class Commands : public User {
protected:
    bool isEnabled(const QString& menu, const QString& item) {
        for (const QAction* title : window->menuBar()->actions()) {
            if (title->text().remove('&') != menu)
                continue;
            emit title->menu()->aboutToShow();
            for (const QAction* action : title->menu()->actions())
                if (action->text().remove('&').startsWith(item))
                    return action->isEnabled();
        }
        throw std::runtime_error("no menu item " + item.toStdString());
    }
    void search(const QString& words) {
        shortcut("Ctrl+K");
        typeKeys(words);
    }
    std::string manualLine() const { return find<QTextBrowser>("Manual")->textCursor().block().text().toStdString(); }
};

TEST_F(Commands, OneThatCannotApplyIsDisabled) {
    for (const auto& [menu, item] : {std::pair("Device", "Read"),
                                     {"Bus", "Connect"},
                                     {"Edit", "Undo"},
                                     {"Edit", "Copy"},
                                     {"File", "Export the map"}})
        EXPECT_FALSE(isEnabled(menu, item)) << item;
    click("Try the demo");
    EXPECT_TRUE(isEnabled("Device", "Read"));
    EXPECT_FALSE(isEnabled("Device", "Release"));
    goTo("Slave/17 Demo sensor");
    EXPECT_FALSE(isEnabled("Device", "Read"));
    EXPECT_TRUE(isEnabled("Device", "Release"));
    EXPECT_FALSE(isEnabled("Bus", "Write lock"));
}

TEST_F(Commands, NoTwoShareAShortcut) {
    std::set<QKeySequence> taken;
    for (const QAction* action : window->actions())
        for (const QKeySequence& keys : action->shortcuts())
            EXPECT_TRUE(!keys.isEmpty() && keys[0].key() != Qt::Key_unknown && taken.insert(keys).second)
                << action->text().toStdString();
    EXPECT_GT(taken.size(), 40);
}

TEST_F(Commands, TheSearchFindsACommandAndAPoint) {
    search("demo");
    pressKey(Qt::Key_Return);
    ASSERT_TRUE(says("Master: polling"));
    goTo("Learn");
    search("press");
    EXPECT_TRUE(lists("Results", "Pressure|40003 in 17 Demo sensor, on Slave|"));
    pressKey(Qt::Key_Return);
    EXPECT_EQ(focused(), control("Points"));
    EXPECT_EQ(find<QTableView>("Points")->currentIndex().row(), 2);
}

TEST_F(Commands, F8GoesRoundTheAreas) {
    click("Try the demo");
    std::set<std::string> names;
    for (int presses = 0; presses < 5; ++presses) {
        shortcut("F8");
        names.insert(focused()->accessibleName().toStdString());
    }
    EXPECT_THAT(names, testing::IsSupersetOf({"Workspace", "Points", "Bottom panel", "Port in use"}));
}

TEST_F(Commands, F1OpensTheManualAtTheCurrentView) {
    click("Find a device");
    shortcut("F1");
    EXPECT_EQ(manualLine(), "Finding a device");
    type("Find in the manual", "bias resistors\n");
    EXPECT_THAT(find<QTextBrowser>("Manual")->textCursor().selectedText().toLower().toStdString(), "bias resistors");
}

TEST_F(Commands, EverySectionThatAViewOrAProblemNamesIsInTheManual) {
    click("Try the demo");
    const Workspace& workspace = program->document.workspace();
    QStringList sections;
    for (int topic = 0; topic <= number(ProblemTopic::Log); ++topic)
        sections << ui::manualSectionOf(static_cast<ProblemTopic>(topic));
    for (const Bus& bus : workspace.buses)
        for (std::size_t kind = 0; kind < ui::kPageKindNames.all.size(); ++kind)
            if (const auto info =
                    ui::describePage({static_cast<ui::PageKind>(kind), bus.id,
                                      bus.registerViews.empty() ? bus.devices[0].id : bus.registerViews[0].id},
                                     workspace))
                sections << info->manualSection;
    sections.removeDuplicates();
    for (const QString& section : sections) {
        window->openManual(section);
        EXPECT_FALSE(manualLine().empty()) << section.toStdString();
        EXPECT_TRUE(!section.contains('#') ||
                    QString::fromStdString(manualLine()).toLower().replace(' ', '-') == section.section('#', 1))
            << section.toStdString();
    }
}

} // namespace

} // namespace rtulab::test
