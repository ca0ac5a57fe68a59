#include "ui/connection/start_button.h"

#include "ui/session/bus_session.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QObject>
#include <QToolButton>

namespace rtulab::ui {

QWidget* startButton(QWidget* page, BusSession& session, const QString& start) {
    const auto toggle = [&session] {
        session.isActive() ? session.bus().close() : static_cast<void>(session.ensureOpen());
    };
    QToolButton* made = commandButton(offer(page, Command::Poll, toggle, [&session, start] {
        return session.isActive() ? CommandState{.text = BusSession::tr("Stop"), .icon = Icon::Stop}
                                  : CommandState{.text = start};
    }));
    const auto follow = [made, &session] { setAccent(made, !session.isActive()); };
    QObject::connect(&session, &BusSession::stateChanged, made, follow);
    follow();
    return made;
}

} // namespace rtulab::ui
