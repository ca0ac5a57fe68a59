#pragma once

#include "core/base/time.h"
#include "core/diagnosis/note.h"
#include "core/framing/line_rules.h"
#include "core/protocol/message.h"

#include <optional>

namespace rtulab {

enum class Direction : Byte { Received, Sent };

enum class RecordKind : Byte { Request, Reply, Exception, Damaged, Noise, Timeout, PortEvent };
constexpr Names<RecordKind, 7> kRecordKindNames{
    {"request", "reply", "exception", "damaged", "noise", "timeout", "port"}};

/// One item of the traffic stream: a frame, a run of stray bytes, a request's lack of a reply, or the loss or return of
/// the port.
struct Record {
    Instant time{};
    Direction direction = Direction::Received;
    RecordKind kind = RecordKind::Noise;
    /// A best guess for a damaged frame.
    Side side = Side::Request;
    /// As on the wire; empty for a timeout and a port event.
    Bytes bytes{};
    /// The request that this answers, or that went unanswered.
    std::optional<Message> request{};
    std::optional<Duration> replyTime{};
    Notes notes{};
    Encoding encoding = Encoding::Rtu;
    Medium medium = Medium::Serial;
    /// It belongs to a scan, survey or check, and so not to the counters of the bus. Stores and files do not keep this.
    bool borrowed = false;
    /// For a write to an emulated device: what its addresses held before. Stores and files do not keep this.
    Words overwritten{};

    LinkKind link() const { return {encoding, medium}; }
    bool isIntact() const { return kind <= RecordKind::Exception; }
    bool isEcho() const { return findNote(notes, NoteKind::Echo) != nullptr; }
    /// Counted as an error, and kept by "Errors only".
    bool isError() const;
    ByteView requestPdu() const { return request ? ByteView(request->pdu) : ByteView(); }
    /// What a frame carries; for a damaged one, a reading that must not be trusted.
    std::optional<Message> message() const;

    bool operator==(const Record&) const = default;
};

using Records = std::vector<Record>;

/// Classifies bytes that are known to be meant as one frame, such as those that we send.
Record recordOfFrame(Bytes frame, Side side, Encoding encoding = Encoding::Rtu);
/// The same message as an RTU frame, for the views that teach that.
Record asRtu(const Record& record);

} // namespace rtulab
