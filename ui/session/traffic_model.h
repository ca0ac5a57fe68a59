#pragma once

#include "core/traffic/record_store.h"
#include "ui/session/timebase.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"

#include <QTimer>
#include <deque>
#include <map>
#include <optional>

namespace rtulab {
class TrafficNames;
}

namespace rtulab::ui {

/// One connection's traffic: all that is held, and the part of it that the filter lets through.
class TrafficModel final : public TableModel {
    Q_OBJECT

public:
    enum class Rows { Transactions, Frames };
    enum class Times { Clock, Relative };
    enum Column { Time, Slave, RequestColumn, ResultColumn, ReplyTime, Meaning, BytesColumn, ReplyBytes };
    enum FrameColumn { FrameTime, FrameDirection, FrameBytes, FrameCheck, FrameReplyTime, FrameMeaning };

    /// A row's request and its answer. It has at least one of them; anything but a request counts as an answer.
    struct Exchange {
        std::optional<Record> request;
        std::optional<Record> answer;

        const Record& last() const { return answer ? *answer : *request; }
    };

    TrafficModel(const TrafficNames& names, Timebase timebase);

    void append(const Records& records, const std::optional<LineSettings>& line = {});
    /// The settings at which that record crossed the line.
    std::optional<LineSettings> lineAt(RecordStore::Number number) const;
    void countLost(std::size_t records) { lost_ += records; }
    void setCapacity(std::size_t records) { store_.setCapacity(records); }
    void clear();
    void setTrafficFilter(TrafficFilter filter);
    void setRows(Rows rows);
    void setTimes(Times times);
    void refresh() { refreshRows(shown_.size()); }

    Rows rows() const { return rowKind_; }
    Times times() const { return times_; }
    Timebase timebase() const { return timebase_; }
    const Exchange& exchangeAt(int row) const;
    const RecordStore& store() const { return store_; }
    const TrafficNames& names() const { return names_; }
    std::uint64_t dropped() const { return store_.first() + lost_; }
    /// The filter has not yet been over all the records.
    bool isCatchingUp() const { return sliceTimer_.isActive(); }
    CellView cell(int row, int column) const override;

signals:
    void cleared();

private:
    struct Row {
        RecordStore::Number number : 59;
        /// How far away its other record is, or 0. That follows a request, and comes before anything else.
        RecordStore::Number distance : 4;

        RecordStore::Number key() const { return number; }
    };

    void catchUp();
    void restart();
    void examine(RecordStore::Number number);
    CellView timeCell(Instant time) const;

    const TrafficNames& names_;
    Timebase timebase_;
    Rows rowKind_ = Rows::Transactions;
    Times times_ = Times::Clock;
    RecordStore store_;
    std::map<RecordStore::Number, std::optional<LineSettings>> lines_;
    TrafficFilter trafficFilter_;
    std::deque<Row> shown_;
    RecordStore::Number examined_ = 0;
    QTimer sliceTimer_;
    /// The time of the first record since the last clearing.
    Instant origin_;
    Duration clockOffset_{};
    std::uint64_t lost_ = 0;
    /// All the cells of a row are asked for in turn.
    mutable std::optional<std::pair<int, Exchange>> unpacked_;
};

} // namespace rtulab::ui
