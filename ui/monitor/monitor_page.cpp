#include "ui/monitor/monitor_page.h"

#include "core/runtime/monitor_bus.h"
#include "ui/connection/start_button.h"
#include "ui/monitor/overheard_panel.h"
#include "ui/session/bus_session.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QWidget>
#include <utility>

namespace rtulab::ui {

MonitorPage::MonitorPage(const Context& context, BusSession& session)
    : session_(session), bus_(dynamic_cast<MonitorBus&>(session.bus())), message_(new MessageLine) {
    CommandAction* finding = offer(
        this, Command::FindBaudRate, [this] { searching_ ? stopSearch() : findBaudRate(); },
        [this] {
            return CommandState{!isNetworked(session_.config().endpoint), searching_};
        });
    QWidget* start = startButton(this, session, tr("Start listening"));
    setContent(stack(
        {new OverheardPanel(context, session, context.document, this, {start, commandButton(finding)}), message_}));
    setStartFocus(this, start);
    connect(&session_, &BusSession::stateChanged, this, [this] {
        if ((!session_.isActive() || session_.state().error) && std::exchange(searching_, false))
            message_->dismiss();
    });
}

void MonitorPage::stopSearch() {
    searching_ = false;
    message_->dismiss();
    // Opening again ends the search, at the settings that the bar shows.
    if (session_.isActive())
        bus_.open(Reconnect::AfterLoss);
}

void MonitorPage::findBaudRate() {
    // Opening takes the port that was being typed.
    searching_ = session_.ensureOpen() && !isNetworked(session_.config().endpoint);
    if (!searching_)
        return;
    bus_.findBaudRate([this](const BaudSearchStep& step) {
        if (!searching_)
            return;
        if (!step.found)
            return message_->say(Tone::Plain,
                                 tr("Listening at %1. This needs traffic on the bus.").arg(qs(step.line.text())));
        PortConfig config = session_.config();
        config.rules.line = step.line;
        std::ignore = session_.setConfig(config);
        stopSearch();
        message_->say(
            Tone::Good,
            tr("Found valid frames at %1. Listening cannot tell even parity from odd.").arg(qs(step.line.text())));
    });
}

} // namespace rtulab::ui
