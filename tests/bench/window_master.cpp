// The real window as the soak's master. It polls a workspace's first device, and prints what it shows after each round.
#include "core/files/json_object.h"
#include "core/master/device_round.h"
#include "ui/connection/bus_session.h"
#include "ui/master/devices_panel.h"
#include "ui/master/master_page.h"
#include "ui/shell/application.h"
#include "ui/shell/main_window.h"

#include <QApplication>
#include <QTemporaryDir>

namespace rtulab::test {
namespace {

void printRound(const ui::DeviceBank& bank, const Outcome& summary) {
    JsonObject shown;
    for (const Point& point : *bank.current()->points) {
        const ui::LivePoint live = bank.live(point);
        shown.raw(point.name, live.words.empty() ? "null" : JsonObject::of(*readPoint(point, live.words)));
    }
    std::vector<std::string> notes;
    for (const Note& note : summary.notes)
        notes.emplace_back(noteCode(note.kind));
    fmt::print("{}\n", JsonObject()
                           .text("status", kStatusNames[summary.status])
                           .texts("notes", notes)
                           .raw("points", shown.json())
                           .json());
    static_cast<void>(std::fflush(stdout));
}

} // namespace
} // namespace rtulab::test

int main(int argc, char** argv) {
    using namespace rtulab;
    const QApplication application(argc, argv);
    ui::prepareApplication();
    const QTemporaryDir home;
    ui::MainWindow window(UserFolders::within(home.path().toStdString()));
    window.resize(1280, 720);
    window.show();
    window.openFile(QApplication::arguments().value(1).toStdString());
    auto* master = window.findChild<ui::MasterPage*>();
    if (master->bank().current() == nullptr) {
        fmt::print(stderr, "usage: window-master WORKSPACE [--clear], with a polled device in it\n");
        return 2;
    }

    DeviceRound round;
    master->bank().onReport = [&](const PolledDevice& /*device*/, const PollReport& report) {
        if (round.add(report))
            test::printRound(master->bank(), round.summary());
    };
    QObject::connect(&master->session(), &ui::BusSession::stateChanged, [master] {
        if (master->session().state().phase == LinkState::Phase::Reconnecting) {
            // A run that is too short to fill the table and the trends would otherwise take their growth for a leak.
            if (QApplication::arguments().contains("--clear")) {
                master->session().traffic().clear();
                master->trends().forgetHistory();
            }
            fmt::print(stderr, "Waiting for the port\n");
        } else if (master->session().state().returned) {
            fmt::print(stderr, "Reconnected\n");
        }
    });
    master->devices().setPolling(true);
    return QApplication::exec();
}
