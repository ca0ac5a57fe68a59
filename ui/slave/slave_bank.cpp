#include "ui/slave/slave_bank.h"

#include "ui/master/freshness.h"

#include <random>

namespace rtulab::ui {

SlaveBank::SlaveBank() : slave_(std::random_device()()), session_(slave_) {
    watch_.setInterval(500ms);
    connect(&watch_, &QTimer::timeout, this, &SlaveBank::requestSnapshot);
    connect(&session_, &BusSession::recordsArrived, this, [this] {
        if (watch_.isActive())
            requestSnapshot();
    });
}

std::vector<SlaveDefinition> SlaveBank::devicesWithValues() {
    std::vector<SlaveDefinition> devices;
    for (const SlaveDefinition& device : devices_) {
        RegisterStore store;
        session_.connection().call([&] { store = slave_.device(device.id)->snapshot(Clock::now()).store; });
        devices.push_back(withValuesOf(device, store));
    }
    return devices;
}

void SlaveBank::replaceAll(std::vector<SlaveDefinition> devices) {
    session_.connection().post([this, before = devices_, devices] {
        for (const SlaveDefinition& device : before)
            slave_.remove(device.id);
        for (const SlaveDefinition& device : devices)
            slave_.define(device, Clock::now());
    });
    devices_ = std::move(devices);
    select(0);
}

Result<> SlaveBank::add(SlaveDefinition device) {
    const auto isFree = [this](SlaveId id) {
        return id != SlaveId::Broadcast && std::ranges::find(devices_, id, &SlaveDefinition::id) == devices_.end();
    };
    for (int tried = 0; !isFree(device.id); ++tried) {
        if (tried > number(SlaveId::LastRegular))
            return invalid("All {} slave addresses are in use.", number(SlaveId::LastRegular));
        device.id = static_cast<SlaveId>(number(device.id) % number(SlaveId::LastRegular) + 1);
    }
    session_.connection().post([this, device] { slave_.define(device, Clock::now()); });
    devices_.push_back(std::move(device));
    select(devices_.size() - 1);
    emit edited();
    return {};
}

Result<> SlaveBank::update(std::size_t index, SlaveDefinition device) {
    const SlaveId before = devices_[index].id;
    if (device.id == SlaveId::Broadcast)
        return invalid("A slave's address goes from 1 to 255; 0 is for broadcasts.");
    if (device.id != before && std::ranges::find(devices_, device.id, &SlaveDefinition::id) != devices_.end())
        return invalid("Another device already has the address {}.", number(device.id));
    if (device == devices_[index])
        return {};
    session_.connection().post([this, before, device] { slave_.move(before, device); });
    devices_[index] = std::move(device);
    ++generation_;
    awaitingSnapshot_ = false;
    snapshot_.held.clear();
    requestSnapshot();
    emit devicesChanged();
    emit edited();
    return {};
}

void SlaveBank::remove(std::size_t index) {
    session_.connection().post([this, id = devices_[index].id] { slave_.remove(id); });
    devices_.erase(devices_.begin() + static_cast<std::ptrdiff_t>(index));
    select(index > 0 ? index - 1 : 0);
    emit edited();
}

void SlaveBank::select(std::size_t index) {
    current_ = index;
    forgetSnapshot();
    requestSnapshot();
    emit devicesChanged();
    emit snapshotChanged();
}

Result<> SlaveBank::change(const std::function<void(SlaveDefinition&)>& edit) {
    if (current() == nullptr)
        return invalid("Add a device first.");
    SlaveDefinition device = *current();
    edit(device);
    return update(current_, std::move(device));
}

void SlaveBank::setValues(const std::vector<BlockValues>& values) {
    session_.connection().post([this, id = current()->id, values] {
        for (const BlockValues& each : values)
            slave_.device(id)->setValues(each);
    });
    for (const BlockValues& each : values)
        snapshot_.store.setValues(each.block, each.values);
    ++generation_;
    awaitingSnapshot_ = false;
    requestSnapshot();
    emit snapshotChanged();
    emit edited();
}

void SlaveBank::release(const Block& block) {
    session_.connection().post([this, id = current()->id, block] { slave_.device(id)->release(block); });
    requestSnapshot();
}

bool SlaveBank::isLit(Table table, Address address) const {
    return used_.contains({table, address});
}

void SlaveBank::setWatched(bool watched) {
    watched ? watch_.start() : watch_.stop();
    if (watched)
        requestSnapshot();
}

void SlaveBank::forgetSnapshot() {
    ++generation_;
    awaitingSnapshot_ = false;
    snapshot_ = {};
    used_.clear();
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
    emit snapshotChanged();
}

} // namespace rtulab::ui
