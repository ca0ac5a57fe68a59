#include "ui/shell/bus_health.h"

#include "core/runtime/master_bus.h"
#include "ui/widgets/controls.h"

#include <QCoreApplication>
#include <QPainter>
#include <QPixmap>

#include <set>

namespace rtulab::ui {
namespace {

using State = BusHealth::State;

/// The status bar names no more buses than this.
constexpr qsizetype kMaxBusesNamed = 2;

QString tr(const char* text) {
    return QCoreApplication::translate("BusHealth", text);
}

enum class LogState { Writing, Waiting, Failed };

std::set<LogState> logStates(Runtime& runtime, const Workspace& workspace) {
    std::set<LogState> states;
    for (const Bus& bus : workspace.buses)
        for (const Device& device : bus.devices) {
            const auto* master = device.polling.log ? runtime.bus<MasterBus>(bus.id) : nullptr;
            if (master == nullptr)
                continue;
            const bool polled =
                master->isPolling() && !master->isBorrowed() && master->state().isOpen() && device.enabled;
            states.insert(runtime.logs().hasFailed(device.id) ? LogState::Failed
                          : polled                            ? LogState::Writing
                                                              : LogState::Waiting);
        }
    return states;
}

} // namespace

BusHealth healthOf(Runtime& runtime, const RunningBus& bus) {
    if (!bus.isActive())
        return {State::Closed, tr("is not connected")};
    if (bus.state().phase == LinkState::Phase::Reconnecting)
        return {State::Failing, tr("is waiting for its port")};
    const auto* master = qobject_cast<const MasterBus*>(&bus);
    if (master != nullptr && master->isBorrowed())
        return {State::Paused, tr("is being scanned")};
    for (const Device& device : bus.definition().devices)
        if (master != nullptr && master->isPolling() && device.enabled && runtime.values().firstFailure(device.id))
            return {State::Failing, tr("cannot read slave %1").arg(number(device.slave))};
    return {State::Running, tr("is connected")};
}

QIcon iconOf(State state) {
    QPixmap picture(48, 48);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    painter.setRenderHint(QPainter::Antialiasing);
    // The rim keeps it visible on the selected row.
    painter.setPen(QPen(Qt::white, 3));
    painter.setBrush(toneColour(state == State::Running  ? Tone::Good
                                : state == State::Paused ? Tone::Warning
                                                         : Tone::Bad));
    if (state == State::Running)
        painter.drawEllipse(10, 10, 28, 28);
    else if (state == State::Paused)
        painter.drawRect(10, 10, 28, 28);
    else if (state == State::Failing)
        painter.drawPolygon(QPolygon({{24, 4}, {45, 42}, {3, 42}}));
    painter.end();
    QIcon icon(picture);
    icon.addPixmap(picture, QIcon::Selected);
    return icon;
}

bool isLogging(Runtime& runtime, const Workspace& workspace) {
    return logStates(runtime, workspace).contains(LogState::Writing);
}

QStringList workspaceStatus(Runtime& runtime, const Workspace& workspace) {
    QStringList parts;
    const std::set<LogState> logs = logStates(runtime, workspace);
    if (logs.contains(LogState::Writing))
        parts << tr("● Logging");
    if (logs.contains(LogState::Waiting))
        parts << (logs.size() > 1 ? tr("◌ Another log waits for polling") : tr("◌ The log waits for polling"));
    if (logs.contains(LogState::Failed))
        parts << tr("⚠ A log has failed");

    QStringList troubled;
    for (const Bus& bus : workspace.buses)
        if (const RunningBus* running = runtime.bus(bus.id))
            if (const BusHealth health = healthOf(runtime, *running); health.state >= State::Paused)
                troubled << QString("%1 %2 %3")
                                .arg(health.state == State::Failing ? "⚠" : "◌", qs(printable(bus.name)), health.text);
    parts << troubled.mid(0, kMaxBusesNamed);
    if (troubled.size() > kMaxBusesNamed)
        parts << tr("and %1 more").arg(troubled.size() - kMaxBusesNamed);
    return parts;
}

} // namespace rtulab::ui
