#include "core/runtime/runtime.h"

#include "core/io/connection.h"
#include "core/io/system/file_controls.h"
#include "core/runtime/document.h"
#include "core/runtime/master_bus.h"
#include "core/runtime/monitor_bus.h"
#include "core/runtime/slave_bus.h"

#include <random>
#include <utility>

namespace rtulab {
namespace {

std::unique_ptr<RunningBus> makeBus(const Bus& bus, const BusServices& services) {
    switch (bus.role) {
    case Role::Master:
        return std::make_unique<MasterBus>(bus, services);
    case Role::Slave:
        return std::make_unique<SlaveBus>(bus, services);
    case Role::Monitor:
        return std::make_unique<MonitorBus>(bus, services);
    }
    return nullptr;
}

} // namespace

Runtime::Runtime(Document& document, const RuntimeOptions& options)
    : document_(document), services_{document, values_, options.gathering,
                                     options.seed.value_or(std::random_device()())},
      logs_(document, values_) {
    system::raiseOpenFileLimit();
    document_.addLiveValues = [this](Workspace& workspace) {
        for (Bus& each : workspace.buses)
            if (const auto* slave = bus<SlaveBus>(each.id))
                for (Device& device : each.devices)
                    device = slave->withLiveValues(device);
    };
    document_.completeEdit = [this](Workspace& workspace) {
        for (Bus& each : workspace.buses)
            if (const auto* master = bus<MasterBus>(each.id))
                logs_.advanceParts(master->definition(), each);
    };
    connect(&document_, &Document::changed, this,
            [this](Document::Change change) { follow(change == Document::Change::Replacement); });
    follow(true);
}

Runtime::~Runtime() {
    document_.addLiveValues = document_.completeEdit = [](Workspace&) {};
    // Closing a port can take a moment, so all begin before any is waited for.
    for (const auto& entry : buses_)
        entry.second->connection().close();
}

void Runtime::follow(bool replaced) {
    std::vector<std::unique_ptr<RunningBus>> removed;
    for (auto entry = buses_.begin(); entry != buses_.end();) {
        const Bus* kept = document_.workspace().bus(entry->first);
        if (!replaced && kept != nullptr && kept->role == entry->second->definition().role) {
            ++entry;
            continue;
        }
        entry->second->connection().close();
        removed.push_back(std::move(entry->second));
        entry = buses_.erase(entry);
    }
    for (const auto& gone : removed) {
        emit busRemoving(*gone);
        values_.removeBus(gone->id());
        openingSlaves_.erase(gone->id());
        deferred_.erase(gone->id());
    }
    removed.clear();

    // By index and by copy, since a view may answer a signal with another edit.
    std::size_t index = 0;
    while (index < document_.workspace().buses.size()) {
        const Bus& wanted = document_.workspace().buses[index++];
        if (RunningBus* running = bus(wanted.id); running == nullptr)
            add(Bus(wanted));
        else if (running->definition() != wanted)
            running->follow(Bus(wanted));
    }
    openDeferred();
}

void Runtime::add(const Bus& bus) {
    RunningBus& running = *(buses_[bus.id] = makeBus(bus, services_));
    running.follow(bus);
    connect(&running, &RunningBus::portEvent, this, [this, id = bus.id](const LinkState& state) {
        if ((!state.isClosed() || state.error) && openingSlaves_.erase(id) > 0)
            openDeferred();
    });
    if (const auto* master = qobject_cast<MasterBus*>(&running))
        connect(master, &MasterBus::pollingChanged, this, [this, master] {
            if (master->isPolling())
                logs_.retry(master->definition());
        });
    emit busAdded(running);
}

void Runtime::open(const std::vector<BusId>& buses, Reconnect reconnect) {
    for (const BusId id : buses) {
        RunningBus* running = bus(id);
        if (running == nullptr || running->isActive())
            continue;
        if (running->definition().role == Role::Slave) {
            openingSlaves_.insert(id);
            running->open(reconnect);
        } else {
            deferred_[id] = reconnect;
        }
    }
    openDeferred();
}

void Runtime::openDeferred() {
    if (openingSlaves_.empty())
        for (const auto& [id, reconnect] : std::exchange(deferred_, {}))
            if (RunningBus* running = bus(id); running != nullptr && !running->isActive())
                running->open(reconnect);
}

void Runtime::run(const std::vector<BusId>& buses, Reconnect reconnect) {
    open(buses, reconnect);
    for (const BusId id : buses)
        if (auto* master = bus<MasterBus>(id); master != nullptr && !master->isPolling())
            master->startPolling();
}

void Runtime::closeAll() {
    openingSlaves_.clear();
    deferred_.clear();
    // The masters go first, so that none reports the loss of a slave of ours.
    for (const bool slaves : {false, true})
        for (const auto& entry : buses_)
            if ((entry.second->definition().role == Role::Slave) == slaves)
                entry.second->close();
}

void Runtime::shutDown() {
    for (const auto& entry : buses_)
        if (auto* master = bus<MasterBus>(entry.first))
            master->cancelAll();
    closeAll();
    for (const auto& entry : buses_) {
        entry.second->connection().waitUntilClosed();
        entry.second->flush();
    }
}

} // namespace rtulab
