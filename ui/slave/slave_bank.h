#pragma once

#include "core/slave/slave.h"
#include "ui/connection/bus_session.h"
#include "ui/points/device_collection.h"

namespace rtulab::ui {

/// The emulated devices as the window sees them: their definitions, and a recent snapshot of the current one.
class SlaveBank final : public DeviceCollection<SlaveDefinition> {
public:
    explicit SlaveBank(QUndoStack& undo);

    BusSession& session() { return session_; }
    /// The same devices, starting from the values that they hold now.
    Devices devicesWithValues();
    /// Takes the next free address if its own is in use. A device with nothing in it gives way.
    Result<> add(SlaveDefinition device);

    /// These apply to the current device.
    void setValues(const std::vector<BlockValues>& values);
    void release(const Block& block);
    const DeviceSnapshot& snapshot() const { return snapshot_; }
    /// A master read or wrote this address a moment ago.
    bool isLit(Table table, Address address) const { return used_.contains({table, address}); }
    /// Gives the present values of any device's block, a moment later.
    void sample(SlaveId slave, const Block& block, const std::function<void(const BlockValues&, Instant)>& take);
    /// Snapshots are taken only while someone looks.
    void setWatched(bool watched);

protected:
    Result<> check(const Devices& devices) const override;
    void apply(const Devices& before) override;

private:
    void requestSnapshot();
    void renewSnapshot();
    void takeSnapshot(DeviceSnapshot snapshot);

    Slave slave_;
    BusSession session_;
    DeviceSnapshot snapshot_;
    std::optional<SlaveId> snapshotOf_;
    std::map<std::pair<Table, Address>, Instant> used_;
    /// Snapshots that were asked for under an earlier number are out of date.
    int generation_ = 0;
    bool awaitingSnapshot_ = false;
    QTimer watch_;
};

} // namespace rtulab::ui
