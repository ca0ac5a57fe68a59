// The real window serving a workspace. Each line on standard input says what is in view: "points shown" for the first
// bus's points, "points hidden" for its faults, and "page hidden" for the Learn page.
#include "ui/session/page_id.h"
#include "ui/shell/application.h"
#include "ui/shell/program.h"
#include "ui/slave/emulated_page.h"

#include <QApplication>
#include <QObject>
#include <QSocketNotifier>
#include <QTabWidget>
#include <QTemporaryDir>
#include <fmt/core.h>
#include <iostream>
#include <string>

int main(int argc, char** argv) {
    using namespace rtulab;
    const QApplication application(argc, argv);
    ui::prepareApplication();
    const QTemporaryDir home;
    ui::Program program(UserFolders::within(home.path().toStdString()));
    program.window.resize(1280, 720);
    program.window.show();
    if (!program.document.open(QApplication::arguments().value(1).toStdString())) {
        fmt::print(stderr, "usage: window-slave WORKSPACE\n");
        return 2;
    }

    QSocketNotifier input(0, QSocketNotifier::Read);
    input.setEnabled(false);
    QObject::connect(&input, &QSocketNotifier::activated, [&] {
        std::string state;
        if (!std::getline(std::cin, state))
            return QApplication::exit();
        const Bus& served = program.document.workspace().buses.at(0);
        program.window.open({ui::PageKind::Device, served.id, served.devices.at(0).id});
        program.window.findChild<ui::EmulatedPage*>()->findChild<QTabWidget*>()->setCurrentIndex(
            state == "points shown" ? 0 : 2);
        if (state == "page hidden")
            program.window.open({ui::PageKind::Learn});
        std::cout << state << '\n' << std::flush;
    });
    RunningBus& bus = *program.runtime.bus(program.document.workspace().buses.at(0).id);
    QObject::connect(&bus, &RunningBus::portEvent, &input,
                     [&](const LinkState& state) { input.setEnabled(state.isOpen()); });
    bus.open(Reconnect::Never);
    return QApplication::exec();
}
