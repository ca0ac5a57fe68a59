#include "core/monitor/bus_picture.h"

#include "core/protocol/pdu.h"

namespace rtulab {

void BusPicture::add(const Record& record) {
    // A damaged frame's address cannot be trusted, but its request's can.
    const auto message = record.isIntact() ? record.message() : std::nullopt;
    if (const auto& about = message ? message : record.request)
        slaves_[about->slave].count(record);
    if (record.kind != RecordKind::Reply || !record.request || record.isError() || record.isEcho() ||
        findNote(record.notes, NoteKind::MaybeEcho) != nullptr ||
        fitOfReply(record.request->pdu, message->pdu) != ReplyFit::Answers)
        return;
    if (const auto written = valuesWritten(record.request->pdu))
        learn(message->slave, *written, record.time, true);
    if (const auto read = valuesRead(record.request->pdu, message->pdu))
        learn(message->slave, *read, record.time, false);
}

void BusPicture::learn(SlaveId slave, const BlockValues& values, Instant time, bool written) {
    const Table table = values.block.table();
    auto entry = index_.lower_bound({slave, table, values.block.first()});
    for (int offset = 0; offset < values.block.count(); ++offset) {
        const std::tuple key{slave, table, values.block.at(offset)};
        const Word value = values.values[static_cast<std::size_t>(offset)];
        if (entry == index_.end() || entry->first != key) {
            if (isFull())
                continue;
            entry = index_.emplace_hint(entry, key, values_.size());
            values_.push_back({slave, table, values.block.at(offset), value});
        }
        OverheardValue& known = values_[(entry++)->second];
        if (std::exchange(known.value, value) != value)
            known.changed = time;
        known.seen = time;
        known.written = written;
    }
}

Points BusPicture::pointsOf(SlaveId slave) const {
    Points points;
    for (auto entry = index_.lower_bound({slave, Table::Coil, Address{}});
         entry != index_.end() && std::get<SlaveId>(entry->first) == slave && points.size() < kMaxPoints; ++entry) {
        const OverheardValue& known = values_[entry->second];
        points.emplace_back(rawPoint(known.table, known.address)).served = std::to_string(known.value);
    }
    return points;
}

} // namespace rtulab
