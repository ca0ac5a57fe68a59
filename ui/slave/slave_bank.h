#pragma once

#include "core/slave/slave.h"
#include "ui/connection/bus_session.h"

namespace rtulab::ui {

/// The emulated devices as the window sees them: their definitions, and a recent snapshot of the one on show.
class SlaveBank final : public QObject {
    Q_OBJECT
public:
    SlaveBank();

    BusSession& session() { return session_; }
    const std::vector<SlaveDefinition>& devices() const { return devices_; }
    /// The same, starting from the values that they hold now.
    std::vector<SlaveDefinition> devicesWithValues();
    void replaceAll(std::vector<SlaveDefinition> devices);
    /// Takes the next free address if its own is in use, and becomes the current device.
    Result<> add(SlaveDefinition device);
    Result<> update(std::size_t index, SlaveDefinition device);
    void remove(std::size_t index);

    /// Null while there is no device.
    const SlaveDefinition* current() const { return current_ < devices_.size() ? &devices_[current_] : nullptr; }
    std::size_t currentIndex() const { return current_; }
    void select(std::size_t index);
    /// These apply to the current device.
    Result<> change(const std::function<void(SlaveDefinition&)>& edit);
    void setValues(const std::vector<BlockValues>& values);
    void release(const Block& block);

    const DeviceSnapshot& snapshot() const { return snapshot_; }
    /// A master read or wrote this address of the current device a moment ago.
    bool isLit(Table table, Address address) const;
    /// Snapshots are taken only while someone looks.
    void setWatched(bool watched);

signals:
    /// A device came, went, or was redefined, or another became the current one.
    void devicesChanged();
    void snapshotChanged();
    /// By the user, so there is something to save.
    void edited();

private:
    void requestSnapshot();
    void takeSnapshot(DeviceSnapshot snapshot);
    void forgetSnapshot();

    Slave slave_;
    BusSession session_;
    std::vector<SlaveDefinition> devices_;
    std::size_t current_ = 0;
    DeviceSnapshot snapshot_;
    std::map<std::pair<Table, Address>, Instant> used_;
    /// Snapshots that were asked for under an earlier number are of something else.
    int generation_ = 0;
    bool awaitingSnapshot_ = false;
    QTimer watch_;
};

} // namespace rtulab::ui
