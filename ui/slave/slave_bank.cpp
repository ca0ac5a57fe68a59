#include "ui/slave/slave_bank.h"
#include "ui/widgets/table_model.h"

#include "core/base/errors.h"
#include <random>

namespace rtulab::ui {
namespace {

const SlaveDefinition* withId(const SlaveBank::Devices& devices, SlaveId id) {
    const auto found = std::ranges::find(devices, id, &SlaveDefinition::id);
    return found != devices.end() ? &*found : nullptr;
}

} // namespace

SlaveBank::SlaveBank(QUndoStack& undo) : DeviceCollection(undo), slave_(std::random_device()()), session_(slave_) {
    watch_.setInterval(500ms);
    connect(&watch_, &QTimer::timeout, this, &SlaveBank::requestSnapshot);
    connect(&session_, &BusSession::recordsArrived, this, [this] {
        if (watch_.isActive())
            requestSnapshot();
    });
}

SlaveBank::Devices SlaveBank::devicesWithValues() {
    Devices all;
    for (const SlaveDefinition& device : devices()) {
        RegisterStore store;
        session_.connection().call([&] { store = slave_.device(device.id)->snapshot(Clock::now()).store; });
        all.push_back(withValuesOf(device, store));
    }
    return all;
}

Result<> SlaveBank::add(SlaveDefinition device) {
    return edit(tr("add a device"), [&](Devices& all) {
        if (all.size() == 1 && all[0].points->empty() && all[0].ranges.empty() && !device.points->empty())
            all.clear();
        for (int tried = 0; tried <= number(SlaveId::LastRegular) &&
                            (device.id == SlaveId::Broadcast || withId(all, device.id) != nullptr);
             ++tried)
            device.id = static_cast<SlaveId>(number(device.id) % number(SlaveId::LastRegular) + 1);
        all.push_back(std::move(device));
    });
}

Result<> SlaveBank::check(const Devices& devices) const {
    std::set<SlaveId> used;
    for (const SlaveDefinition& device : devices) {
        if (device.id == SlaveId::Broadcast)
            return fail(errors::kSlaveIsBroadcast);
        if (!used.insert(device.id).second)
            return fail(errors::kSlaveAddressTaken, number(device.id));
    }
    return checkEmulationSize(devices);
}

void SlaveBank::apply(const Devices& before) {
    Connection& connection = session_.connection();
    for (std::size_t index = 0; index < before.size(); ++index) {
        const SlaveId id = before[index].id;
        if (withId(devices(), id) != nullptr)
            continue;
        const bool moved = before.size() == devices().size() && withId(before, devices()[index].id) == nullptr &&
                           before[index].points == devices()[index].points;
        if (moved)
            connection.post([this, id, device = devices()[index]] { slave_.move(id, device); });
        else
            connection.post([this, id] { slave_.remove(id); });
    }
    for (const SlaveDefinition& device : devices())
        if (const SlaveDefinition* old = withId(before, device.id); old == nullptr || *old != device)
            connection.post([this, device] { slave_.define(device, Clock::now()); });

    const auto id = current() != nullptr ? std::optional(current()->id) : std::nullopt;
    if (std::exchange(snapshotOf_, id) != id) {
        snapshot_ = {};
        used_.clear();
    }
    renewSnapshot();
}

void SlaveBank::setValues(const std::vector<BlockValues>& values) {
    session_.connection().post([this, id = current()->id, values] {
        for (const BlockValues& each : values)
            slave_.device(id)->setValues(each);
    });
    for (const BlockValues& each : values)
        snapshot_.store.setValues(each.block, each.values);
    renewSnapshot();
    emit edited();
}

void SlaveBank::release(const Block& block) {
    session_.connection().post([this, id = current()->id, block] { slave_.device(id)->release(block); });
    renewSnapshot();
}

void SlaveBank::sample(SlaveId slave, const Block& block,
                       const std::function<void(const BlockValues&, Instant)>& take) {
    const auto deliver = session_.connection().relay<BlockValues>(
        [take, now = Clock::now()](const BlockValues& values) { take(values, now); });
    session_.connection().post([this, slave, block, deliver] {
        if (EmulatedDevice* device = slave_.device(slave))
            deliver(device->peek(block, Clock::now()));
    });
}

void SlaveBank::setWatched(bool watched) {
    watched ? watch_.start() : watch_.stop();
    if (watched)
        requestSnapshot();
}

void SlaveBank::renewSnapshot() {
    ++generation_;
    awaitingSnapshot_ = false;
    requestSnapshot();
    emit valuesChanged();
}

void SlaveBank::requestSnapshot() {
    if (current() == nullptr || std::exchange(awaitingSnapshot_, true))
        return;
    const auto deliver =
        session_.connection().relay<DeviceSnapshot>([this, asked = generation_](const DeviceSnapshot& taken) {
            if (asked == generation_)
                takeSnapshot(taken);
        });
    session_.connection().post(
        [this, id = current()->id, deliver] { deliver(slave_.device(id)->snapshot(Clock::now())); });
}

void SlaveBank::takeSnapshot(DeviceSnapshot snapshot) {
    awaitingSnapshot_ = false;
    const Instant now = Clock::now();
    std::erase_if(used_, [now](const auto& entry) { return now - entry.second > kLitFor; });
    for (const Table table : kTables) {
        const auto before = snapshot_.store.cells(table);
        const auto after = snapshot.store.cells(table);
        for (std::size_t index = 0; before.size() == after.size() && index < after.size(); ++index)
            if (after[index].reads != before[index].reads || after[index].writes != before[index].writes)
                used_[{table, after[index].address}] = now;
    }
    snapshot_ = std::move(snapshot);
    emit valuesChanged();
}

} // namespace rtulab::ui
