// The real window as the soak's master. It polls a workspace's first device, and prints what it shows after each round.
#include "core/files/json_object.h"
#include "ui/points/points_model.h"
#include "ui/points/points_panel.h"
#include "ui/session/bus_session.h"
#include "ui/shell/application.h"
#include "ui/shell/main_window.h"
#include "ui/shell/program.h"
#include "ui/shell/window_frame.h"
#include "ui/traffic/traffic_panel.h"

#include <QApplication>
#include <QObject>
#include <QPixmapCache>
#include <QString>
#include <QTemporaryDir>
#include <fmt/core.h>
#include <string>
#include <vector>

namespace rtulab::test {
namespace {

void printRound(const ui::PointsModel& model, const Outcome& summary) {
    JsonObject shown;
    for (std::size_t index = 0; index < model.points().size(); ++index) {
        // A value in brackets is the last one that was read, and is checked too.
        const QString text =
            model.cell(static_cast<int>(index), ui::PointsModel::ValueColumn).text.remove('(').remove(')');
        shown.raw(model.points()[index].name, text == "–" ? "null" : text.toStdString());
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
    ui::Program program(UserFolders::within(home.path().toStdString()));
    ui::MainWindow& window = program.window;
    window.resize(1280, 720);
    window.show();
    window.openFile(QApplication::arguments().value(1).toStdString());
    auto* points = window.findChild<ui::PointsPanel*>();
    if (points == nullptr) {
        fmt::print(stderr, "usage: window-master WORKSPACE [--clear], with a polled device in it\n");
        return 2;
    }

    QObject::connect(&program.runtime.values(), &LiveValues::roundEnded,
                     [points](const Round& round) { test::printRound(points->model(), round.summary); });
    ui::BusSession& session = *window.findChild<ui::WindowFrame*>()->currentBus();
    QObject::connect(&session, &ui::BusSession::stateChanged, [&] {
        if (session.state().phase == LinkState::Phase::Reconnecting) {
            // A run that is too short to fill the table, the trends and Qt's caches would take their growth for a leak.
            if (QApplication::arguments().contains("--clear")) {
                session.traffic().clear();
                program.sessions.trends().forgetHistory(session.bus().id());
                QPixmapCache::clear();
            }
            fmt::print(stderr, "Waiting for the port\n");
        } else if (session.state().returned) {
            fmt::print(stderr, "Reconnected\n");
        }
    });
    session.setDevicesPolled(true);
    return QApplication::exec();
}
