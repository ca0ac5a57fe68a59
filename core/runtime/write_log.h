#pragma once

#include "core/master/point_writing.h"
#include "core/runtime/traffic_names.h"

#include <QObject>

namespace rtulab {

/// One request that could change a device, and what came of it.
struct LoggedWrite {
    enum class Result { Waiting, Unanswered, Broadcast, Failed, Confirmed, ReadBack, ReadsBackOtherwise };

    Instant time;
    BusId bus;
    Message request;
    /// Null if the slave had no map then.
    std::shared_ptr<const PointIndex> map{};
    /// What its addresses held before; empty where that is not known.
    Words before{};
    Words readBack{};
    Result result = Result::Waiting;
    /// For a failure, as in "Exception 02, illegal data address".
    std::string failure{};

    /// The names of its points, or else its references or its function.
    std::string targetText() const;
    std::string oldText() const;
    std::string newText() const;
    std::string resultText() const;
};

/// Every write on every bus: ours, a master's to an emulated device, and overheard ones. It works from the traffic
/// alone, so no way of writing can pass it by.
class WriteLog final : public QObject {
    Q_OBJECT
public:
    /// Older ones are dropped.
    static constexpr std::size_t kCapacity = 20'000;

    void add(BusId bus, const Records& records, const TrafficNames& names);
    /// The values that were seen on it say nothing of the devices at another port.
    void forgetValues(BusId bus) { buses_.erase(bus); }
    void clear();

    const std::deque<LoggedWrite>& writes() const { return writes_; }
    /// How many have been dropped or cleared from the front.
    std::uint64_t dropped() const { return dropped_; }

signals:
    void changed();

private:
    static constexpr int kPageSize = 128;
    static constexpr std::size_t kMaxPages = 2048;

    struct BusState {
        /// The last value seen at each address.
        std::map<std::tuple<SlaveId, Table, int>, std::array<std::optional<Word>, kPageSize>> pages{};
        /// The numbers of the writes that may still be answered, oldest first.
        std::deque<std::uint64_t> open{};
        /// A confirmed write, until the exchange after it shows whether it is read back.
        std::optional<std::uint64_t> confirmed{};
    };

    LoggedWrite* find(std::optional<std::uint64_t> number);
    bool addRequest(BusId bus, BusState& state, const Record& record, const TrafficNames& names);
    bool addAnswer(BusState& state, const Record& record);
    static void remember(BusState& state, SlaveId slave, const BlockValues& values);
    static Words recall(const BusState& state, SlaveId slave, const Block& block);

    std::map<BusId, BusState> buses_;
    std::deque<LoggedWrite> writes_;
    std::uint64_t dropped_ = 0;
};

} // namespace rtulab
