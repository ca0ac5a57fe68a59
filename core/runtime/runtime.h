#pragma once

#include "core/runtime/device_logs.h"
#include "core/runtime/live_values.h"
#include "core/runtime/running_bus.h"

#include <set>

namespace rtulab {

struct RuntimeOptions {
    /// Makes the random values and faults of emulated devices repeat.
    std::optional<std::uint64_t> seed{};
    /// How long the first delivery after a quiet spell waits, so that a request and a prompt reply come in one batch.
    Duration gathering{};
};

/// The one owner of the engines. It has a running bus for each bus of the document, and keeps them in step with it.
///
/// - Make it after the document and before any view, and destroy it before the document. All calls and signals are in
///   the main thread.
/// - A bus starts closed, and nothing opens it but a call: neither an edit nor opening a workspace ever sends anything.
///   Edits reach it while it runs, and leave the other buses alone.
/// - Each bus has a thread of its own, so a dead or slow one cannot hold up another. A call only posts work to that
///   thread, unless its comment says that it waits. Results come back in at most 30 batches a second.
/// - A running bus lasts from busAdded() to busRemoving(). No report or signal of it comes after that.
/// - If the main thread falls far behind, records are dropped and counted, and polling pauses. Replies are never
/// delayed.
class Runtime final : public QObject {
    Q_OBJECT
public:
    explicit Runtime(Document& document, const RuntimeOptions& options = {});
    ~Runtime() override;

    LiveValues& values() { return values_; }
    DeviceLogs& logs() { return logs_; }

    /// A MasterBus, SlaveBus or MonitorBus, by the bus's role. Null if there is no such bus of that type.
    template <class Kind = RunningBus>
    Kind* bus(BusId id) const {
        const auto found = buses_.find(id);
        return found != buses_.end() ? dynamic_cast<Kind*>(found->second.get()) : nullptr;
    }

    /// Opens those of them that are closed. The slaves go first, so that a master's first request finds them listening.
    void open(const std::vector<BusId>& buses, Reconnect reconnect);
    /// The same, and each master polls its devices.
    void run(const std::vector<BusId>& buses, Reconnect reconnect);
    void closeAll();
    /// Ends all jobs, closes all ports, waits for that, and hands over the last traffic.
    void shutDown();

signals:
    void busAdded(rtulab::RunningBus& bus);
    void busRemoving(rtulab::RunningBus& bus);

private:
    void follow(bool replaced);
    void add(const Bus& bus);
    void openDeferred();

    Document& document_;
    LiveValues values_;
    BusServices services_;
    std::map<BusId, std::unique_ptr<RunningBus>> buses_;
    DeviceLogs logs_;
    std::set<BusId> openingSlaves_;
    std::map<BusId, Reconnect> deferred_;
};

} // namespace rtulab
