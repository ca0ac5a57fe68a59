#include "ui/session/bus_session.h"

#include "core/runtime/document.h"
#include "core/runtime/master_bus.h"
#include "ui/widgets/controls.h"

#include <QStringList>
#include <optional>
#include <utility>

namespace rtulab::ui {
namespace {

/// With more buses than this, they share the room for traffic that this many would have.
constexpr std::size_t kBusesAtFullCapacity = 4;

} // namespace

BusSession::BusSession(Document& document, RunningBus& bus, Timebase timebase)
    : document_(document), bus_(bus), shownConfig_(config()), traffic_(names_, timebase), files_(*this) {
    connect(&bus_, &RunningBus::traffic, this, &BusSession::addTraffic);
    connect(&bus_, &RunningBus::portEvent, this, &BusSession::addPortEvent);
    connect(&bus_, &RunningBus::stateChanged, this, [this] {
        if (!isActive())
            viewPolls_.clear();
        emit stateChanged();
    });
    connect(&document_, &Document::changed, this, &BusSession::followDocument);
    connect(&traffic_, &TrafficModel::cleared, &bus_, &RunningBus::clearStatistics);
    followDocument();
}

MasterBus* BusSession::master() const {
    return qobject_cast<MasterBus*>(&bus_);
}

void BusSession::addTraffic(const Traffic& traffic) {
    const std::size_t buses = std::max(document_.workspace().buses.size(), kBusesAtFullCapacity);
    traffic_.setCapacity(RecordStore::kCapacity * kBusesAtFullCapacity / buses);
    // A batch brings its records before its port events.
    if (isActive() && !traffic.records.empty() && traffic.records[0].kind != RecordKind::PortEvent)
        noteConnected(true, traffic.records[0].time);
    traffic_.countLost(traffic.dropped);
    traffic_.append(traffic.records, traffic.line);
    emit recordsArrived(traffic);
}

/// The runtime itself tells of a port that is lost or returns.
void BusSession::addPortEvent(const LinkState& state) {
    wasConnected_ = wasConnected_ || state.returned;
    noteConnected(state.isOpen() || (wasConnected_ && !state.isClosed()), Clock::now());
}

void BusSession::noteConnected(bool connected, Instant time) {
    if (std::exchange(wasConnected_, connected) != connected)
        traffic_.append({{.time = time,
                          .kind = RecordKind::PortEvent,
                          .notes = {{connected ? NoteKind::Connected : NoteKind::Disconnected}}}},
                        bus_.line());
}

void BusSession::followDocument() {
    const Bus& bus = bus_.definition();
    if (namedDevices_ != bus.devices) {
        names_.setDevices(namedDevices_ = bus.devices);
        traffic_.refresh();
    }
    for (const auto& [id, poll] : std::map(viewPolls_)) {
        const RegisterView* view = bus.registerView(id);
        const RegisterView& polled = poll.second;
        if (view != nullptr && view->slave == polled.slave && view->block == polled.block &&
            view->interval == polled.interval)
            continue;
        master()->cancel(poll.first);
        viewPolls_.erase(id);
        if (view != nullptr)
            std::ignore = startViewPoll(*view);
    }
    if (std::exchange(shownConfig_, config()) != config())
        emit configChanged();
}

Result<> BusSession::setConfig(const PortConfig& config) {
    return document_.editBus(bus_.id(), phrase("changing a connection"), [&](Bus& bus) { bus.connection = config; });
}

bool BusSession::ensureOpen() {
    if (!commitTyped())
        return false;
    if (!isActive())
        bus_.open(Reconnect::AfterLoss);
    return true;
}

Result<> BusSession::readView(DeviceId view) {
    if (!ensureOpen())
        return {};
    const RegisterView& wanted = *bus_.definition().registerView(view);
    return master()->read({view, wanted.slave, wanted.block}, [](const Outcome&) {}).map([](JobId) {});
}

Result<> BusSession::startViewPoll(const RegisterView& view) {
    return master()
        ->read({view.id, view.slave, view.block, Schedule{view.interval}}, [](const Outcome&) {})
        .map([&](JobId job) {
            viewPolls_[view.id] = {job, view};
        });
}

Result<> BusSession::setViewPolled(DeviceId view, bool polled) {
    if (const auto poll = viewPolls_.extract(view))
        master()->cancel(poll.mapped().first);
    return polled && ensureOpen() ? startViewPoll(*bus_.definition().registerView(view)) : Result<>();
}

void BusSession::readDevices() {
    if (ensureOpen())
        master()->startPolling(master()->isPolling() ? std::nullopt : std::optional(1));
}

void BusSession::setDevicesPolled(bool polled) {
    if (!polled)
        master()->stopPolling();
    else if (!master()->isPolling() && ensureOpen())
        master()->startPolling();
}

QString BusSession::summary(bool ofBorrower) const {
    const Counters& counters = ofBorrower ? bus_.borrowerCounters() : bus_.counters();
    QStringList parts{tr("Requests %L1").arg(counters.requests), tr("Errors %L1").arg(counters.errors)};
    if (counters.lastReplyTime)
        parts << tr("Reply %1").arg(qs(durationText(*counters.lastReplyTime)));
    if (state().isOpen() && !isNetworked(config().endpoint))
        parts << tr("Bus load %1 %").arg(qRound(100 * bus_.load().share(state().line, Clock::now())));
    if (const auto& errors = bus_.lineErrors())
        parts << tr("Driver: %1 parity, %2 framing, %3 overrun errors")
                     .arg(errors->parity)
                     .arg(errors->framing)
                     .arg(errors->overrun);
    if (traffic_.dropped() > 0)
        parts << tr("%L1 older frames were dropped").arg(traffic_.dropped());
    return parts.join("     ");
}

} // namespace rtulab::ui
