#include "core/traffic/record.h"

#include "core/diagnosis/damage.h"
#include "core/framing/rtu.h"

namespace rtulab {

bool Record::isError() const {
    const auto isFault = [](const Note& note) { return !isHarmless(note.kind) && note.kind != NoteKind::CrcSwapped; };
    return kind >= RecordKind::Exception || std::ranges::any_of(notes, isFault);
}

std::optional<Message> Record::message() const {
    if (kind == RecordKind::Noise || bytes.size() < 2)
        return std::nullopt;
    const bool hasCrc = bytes.size() >= kMinFrameSize && findNote(notes, NoteKind::Truncated) == nullptr;
    return Message{SlaveId{bytes[0]}, copyOf(hasCrc ? rtuPdu(bytes) : ByteView(bytes).subspan(1))};
}

Record recordOfFrame(Bytes frame, Side side) {
    Record record{.kind = RecordKind::Damaged, .side = side, .bytes = std::move(frame)};
    if (!isIntactRtu(record.bytes))
        record.notes.push_back(diagnoseFrame(record.bytes));
    else if (side == Side::Request)
        record.kind = RecordKind::Request;
    else
        record.kind = marksException(record.bytes[1]) ? RecordKind::Exception : RecordKind::Reply;
    return record;
}

} // namespace rtulab
