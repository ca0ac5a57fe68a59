#include "core/traffic/record_values.h"

#include "core/protocol/pdu.h"

namespace rtulab {

bool confirmsRequest(const Record& record) {
    return record.request && record.kind == RecordKind::Reply && !record.isError() && !record.isEcho() &&
           findNote(record.notes, NoteKind::MaybeEcho) == nullptr &&
           fitOfReply(record.request->pdu, record.message()->pdu) == ReplyFit::Answers;
}

std::optional<BlockValues> valuesIn(const Record& record) {
    if (record.kind == RecordKind::Request)
        return record.isEcho() ? std::nullopt : valuesWritten(record.message()->pdu);
    if (!confirmsRequest(record))
        return std::nullopt;
    auto read = valuesRead(record.request->pdu, record.message()->pdu);
    return read ? read : valuesWritten(record.request->pdu);
}

} // namespace rtulab
