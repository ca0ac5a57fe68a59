#include "ui/master/device_bank.h"

#include "core/base/errors.h"
#include "ui/master/master_link.h"

namespace rtulab::ui {

DeviceBank::DeviceBank(MasterLink& link, QUndoStack& undo) : DeviceCollection(undo), link_(link) {
    connect(&link_.session(), &BusSession::configChanged, this, [this] {
        // The same address on another bus is another device.
        if (std::exchange(port_, link_.session().config().port) != link_.session().config().port)
            readings_.clear();
    });
}

Result<> DeviceBank::add(PolledDevice device) {
    return edit(tr("add a device"), [&](Devices& all) { all.push_back(std::move(device)); });
}

Result<> DeviceBank::addPoint(SlaveId slave, const Point& point) {
    const auto known = std::ranges::find(devices(), slave, &PolledDevice::id);
    if (known == devices().end())
        return add({.name = phrase("Device"), .id = slave, .points = share({point})});
    select(static_cast<std::size_t>(known - devices().begin()));
    return editCurrent(tr("add a point"), [&](PolledDevice& device) {
        Points points = *device.points;
        points.push_back(point);
        device.points = share(std::move(points));
    });
}

Result<> DeviceBank::check(const Devices& devices) const {
    return devices.size() > kMaxSlaves ? fail(errors::kTooManyDevices, kMaxSlaves) : Result<>();
}

void DeviceBank::apply(const Devices& before) {
    if (before == devices())
        return;
    for (std::size_t index = 0; index < std::max(before.size(), devices().size()); ++index) {
        if (index == jobs_.size())
            jobs_.push_back(newJobId());
        if (index < before.size() && index < devices().size() && before[index] == devices()[index])
            continue;
        link_.cancel(jobs_[index]);
        if (polling_ && index < devices().size())
            start(index, std::nullopt);
    }
    decltype(readings_) kept;
    for (const PolledDevice& device : devices())
        for (const Point& point : *device.points)
            kept.insert(readings_.extract({device.id, point.block()}));
    readings_ = std::move(kept);
}

void DeviceBank::setPolling(bool polling) {
    polling_ = polling;
    rounds_.clear();
    for (std::size_t index = 0; index < devices().size(); ++index)
        polling && !paused_ ? start(index, std::nullopt) : link_.cancel(jobs_[index]);
}

void DeviceBank::setPaused(bool paused) {
    paused_ = paused;
    setPolling(polling_);
}

void DeviceBank::readOnce() {
    rounds_.clear();
    for (std::size_t index = 0; index < devices().size(); ++index)
        start(index, polling_ ? std::nullopt : std::optional(1));
}

void DeviceBank::start(std::size_t index, std::optional<int> rounds) {
    const PolledDevice& device = devices()[index];
    if (!device.enabled || paused_)
        return;
    const auto report =
        link_.relay<PollReport>([this, device](const PollReport& found) { handleReport(device, found); });
    const auto backOff = devices().size() > 1 ? BackOff::Yes : BackOff::No;
    link_.start(jobs_[index], [=](Master& master) { return pollDevice(master, device, rounds, backOff, report); });
}

void DeviceBank::store(SlaveId slave, const Block& block, WordView words, Instant time) {
    Reading& reading = readings_[{slave, block}];
    if (!reading.words.empty() && !std::ranges::equal(reading.words, words))
        reading.changed = time;
    reading.words.assign(words.begin(), words.end());
    reading.freshness = {time};
}

void DeviceBank::handleReport(const PolledDevice& device, const PollReport& report) {
    const auto values = report.outcome.values();
    const auto failure = values ? nullptr : std::make_shared<const Outcome>(report.outcome);
    for (const std::size_t index : report.indices) {
        const Block block = (*report.points)[index].block();
        if (values)
            store(device.id, block, values->part(block), report.outcome.time);
        else
            readings_[{device.id, block}].freshness.failure = failure;
    }
    if (report.endsRound && values) {
        auto& [ended, length] = rounds_.try_emplace(device.id, report.outcome.time, Duration()).first->second;
        length = report.outcome.time - std::exchange(ended, report.outcome.time);
    } else if (!values) {
        rounds_.erase(device.id);
    }
    onReport(device, report);
    emit valuesChanged();
}

void DeviceBank::absorb(const Outcome& outcome) {
    if (const auto values = outcome.values())
        store(outcome.request.slave, values->block, values->values, outcome.time);
    emit valuesChanged();
}

LivePoint DeviceBank::live(const Point& point) const {
    const PolledDevice* device = current();
    const auto found = device != nullptr ? readings_.find({device->id, point.block()}) : readings_.end();
    if (found == readings_.end())
        return {.editable = point.canBeWritten(), .status = Freshness().status({})};
    const Reading& reading = found->second;
    const Duration beat =
        std::max(device->interval, rounds_.contains(device->id) ? rounds_.at(device->id).second : Duration());
    return {reading.words, reading.freshness.isOutdated(beat),
            reading.changed && Clock::now() - *reading.changed < kLitFor, point.canBeWritten(),
            reading.freshness.status(beat)};
}

std::shared_ptr<const Outcome> DeviceBank::failure() const {
    if (current() == nullptr)
        return nullptr;
    for (auto entry = readings_.lower_bound({current()->id, Block(Table::Coil, {})});
         entry != readings_.end() && entry->first.first == current()->id; ++entry)
        if (entry->second.freshness.failure)
            return entry->second.freshness.failure;
    return nullptr;
}

SlaveDefinition DeviceBank::currentAsSlave() const {
    std::vector<BlockValues> values;
    for (const Point& point : *current()->points)
        if (const Words words = live(point).words; !words.empty())
            values.push_back({point.block(), words});
    return cloneOf({.name = current()->name, .id = current()->id, .points = current()->points}, values);
}

} // namespace rtulab::ui
