#pragma once

#include "core/runtime/document.h"
#include "core/runtime/problem.h"
#include "core/runtime/runtime.h"

namespace rtulab {

/// What is wrong at the moment, with one entry for each cause. An entry goes when its cause does.
///
/// It follows the runtime by itself, but the list only changes in refresh().
class Problems final : public QObject {
    Q_OBJECT
public:
    /// A cause that comes and goes stays listed for this long after it last struck.
    static constexpr Duration kLinger = 5s;
    /// Of causes that are being counted.
    static constexpr std::size_t kMaxEntries = 2000;

    Problems(Document& document, Runtime& runtime);

    /// Faults come before warnings.
    const std::vector<Problem>& all() const { return list_; }
    void refresh(Instant now = Clock::now());
    /// Carries out a fix that is an edit of the document, or a retry. The others are for the window, and do nothing
    /// here.
    Result<> applyFix(const Problem& problem);

signals:
    void changed();

private:
    struct Entry {
        Problem problem;
        Instant last;
        /// For a slave that others poll: it has not answered well since.
        bool unresolved = false;
    };

    void addOutcome(DeviceId device, const Outcome& outcome);
    void addTraffic(const RunningBus& bus, const Records& records);
    void count(Problem problem, Instant time, bool unresolved = false);
    bool isStillFailing(const Problem& problem) const;
    void addPortProblems(const RunningBus& bus, std::vector<Problem>& list) const;
    void addDeviceProblems(const RunningBus& bus, const Device& device, std::vector<Problem>& list, Instant now);
    std::vector<Problem> valueProblems(const Device& device, Instant now);
    Duration timeoutOf(const Bus& bus, std::optional<DeviceId> device) const;

    Document& document_;
    Runtime& runtime_;
    std::vector<Entry> entries_;
    /// Going over a device's points takes time, so it is done only after they have changed.
    std::map<DeviceId, std::vector<Problem>> valueProblems_;
    std::vector<Problem> list_;
};

} // namespace rtulab
