#pragma once

#include "core/master/device_polling.h"
#include "core/slave/slave_definition.h"
#include "ui/master/freshness.h"
#include "ui/points/device_collection.h"
#include "ui/points/points_model.h"

namespace rtulab::ui {

class MasterLink;

/// The devices that the master polls, and their latest values.
class DeviceBank final : public DeviceCollection<PolledDevice> {
public:
    DeviceBank(MasterLink& link, QUndoStack& undo);

    Result<> add(PolledDevice device);
    /// Adds the point to the device with that address, making one if need be.
    Result<> addPoint(SlaveId slave, const Point& point);
    void setPolling(bool polling);
    bool isPolling() const { return polling_; }
    /// Keeps any polling switched on, but sends nothing for it.
    void setPaused(bool paused);
    void readOnce();
    /// Takes a write's read-back into the values shown.
    void absorb(const Outcome& outcome);

    /// Of the current device.
    LivePoint live(const Point& point) const;
    /// The first of its points that has failed, or null.
    std::shared_ptr<const Outcome> failure() const;
    SlaveDefinition currentAsSlave() const;

    std::function<void(const PolledDevice&, const PollReport&)> onReport = [](const PolledDevice&, const PollReport&) {
    };

protected:
    Result<> check(const Devices& devices) const override;
    void apply(const Devices& before) override;

private:
    struct Reading {
        Words words;
        std::optional<Instant> changed;
        Freshness freshness;
    };

    void start(std::size_t index, std::optional<int> rounds);
    void handleReport(const PolledDevice& device, const PollReport& report);
    void store(SlaveId slave, const Block& block, WordView words, Instant time);

    MasterLink& link_;
    bool polling_ = false;
    bool paused_ = false;
    std::vector<JobId> jobs_;
    std::string port_;
    /// By place, so that a point keeps its registers when its type or scale is edited.
    std::map<std::pair<SlaveId, Block>, Reading> readings_;
    /// How long a whole round takes, where that is longer than the interval.
    std::map<SlaveId, std::pair<Instant, Duration>> rounds_;
};

} // namespace rtulab::ui
