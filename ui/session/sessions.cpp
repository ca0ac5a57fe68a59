#include "ui/session/sessions.h"

#include "ui/session/traffic_model.h"

namespace rtulab::ui {

Sessions::Sessions(Document& document, Runtime& runtime, Timebase timebase)
    : document_(document), timebase_(timebase),
      trends_(document, runtime.values(),
              [this](BusId bus) { return find(bus) != nullptr ? &find(bus)->traffic().store() : nullptr; }),
      problems_(document, runtime) {
    connect(&runtime, &Runtime::busAdded, this, &Sessions::add);
    connect(&runtime, &Runtime::busRemoving, this, [this](const RunningBus& bus) {
        emit removing(*find(bus.id()));
        writes_.forgetValues(bus.id());
        sessions_.erase(bus.id());
    });
    connect(&document, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Replacement)
            writes_.clear();
    });
}

BusSession* Sessions::find(BusId bus) const {
    const auto found = sessions_.find(bus);
    return found != sessions_.end() ? found->second.get() : nullptr;
}

void Sessions::add(RunningBus& bus) {
    BusSession& session = *(sessions_[bus.id()] = std::make_unique<BusSession>(document_, bus, timebase_));
    const bool isMonitor = bus.definition().role == Role::Monitor;
    connect(&session, &BusSession::recordsArrived, this, [this, &session, isMonitor](const Traffic& traffic) {
        writes_.add(traffic.bus, traffic.records, session.traffic().names());
        if (isMonitor)
            trends_.followTraffic();
    });
    connect(&session, &BusSession::configChanged, this, [this, id = bus.id()] { writes_.forgetValues(id); });
    connect(&session.traffic(), &TrafficModel::cleared, this, [this, id = bus.id(), isMonitor] {
        if (isMonitor)
            trends_.forgetHistory(id);
    });
    emit added(session);
}

} // namespace rtulab::ui
