#pragma once

#include "core/base/bytes.h"

#include "core/framing/line_rules.h"
#include <string_view>

namespace rtulab {

/// The comments give the meaning of a note's two details. Captures store these numbers: add new kinds at the end.
enum class NoteKind : Byte {
    Noise,
    Echo,          ///< 1 if a slave only took it for one
    OtherSlave,    ///< its address
    SecondMaster,  ///< the address that it asked
    LateReply,     ///< milliseconds after the timeout; the slave's address
    Truncated,     ///< bytes received; bytes due, or 0
    WrongCount,    ///< bytes received; bytes due, or 0
    WrongFunction, ///< function received; function asked
    CrcSwapped,
    CrcVariant,  ///< the CrcMistake; 1 if its high byte came first
    BitFlip,     ///< byte offset; bit number
    FlowControl, ///< byte offset; the byte
    LineSettings,
    GapInFrame,  ///< microseconds; 1 if an adapter made it
    GapTooShort, ///< microseconds
    BadCrc,
    WrongContent,
    Duplicate,
    Contested,
    NoReply,
    LineBusy,
    MaybeEcho,       ///< 1 if that could not be decided
    ReservedAddress, ///< the address
    Injected,        ///< the FaultKind
    InPieces,        ///< microseconds of silence within it
    BadLrc,
    LostStart, ///< how many bytes; those bytes, the first one highest
    EchoTest,
    MaybeLate,
    PortLost,
    PortOpen,
    WrongTransaction, ///< the id received; the id sent
    WrongLength,      ///< what the length field says; what it should say
    OtherEncoding,    ///< the Encoding that the bytes are a frame of
    PeerClosed,
    ClosedUnanswered,
    OddDelimiters,     ///< the first character; the last one if it stands alone, 0A0D for LF CR, or 0
    BroadcastAnswered, ///< the address that answered
    SmallerReads,      ///< the count that was refused
    NoCrc,             ///< the CRC that it would have
    ReadAsDecimal,
    FellSilent,
    BadEnding,
    Connected,
    Disconnected,
};
constexpr NoteKind kLastNoteKind = NoteKind::Disconnected;

/// A likely cause of trouble.
struct Note {
    NoteKind kind;
    int first = 0;
    int second = 0;

    bool operator==(const Note&) const = default;
};

using Notes = std::vector<Note>;

const Note* findNote(const Notes& notes, NoteKind kind);
/// Keeps one note of each kind, which also bounds the list.
void addNote(Notes& notes, const Note& note);

/// As JSON spells it, such as "crc-swapped".
std::string_view noteCode(NoteKind kind);
/// JSON lists a diagnosis under `notes`, and anything else under `remarks`.
bool isDiagnosis(NoteKind kind);
/// Worth knowing, but nothing went wrong because of it.
bool isHarmless(NoteKind kind);
/// A few words, for a table cell.
std::string noteTitle(const Note& note, LinkKind link = {});
/// What was seen, the likely cause, and what to try.
std::string noteSentence(const Note& note, LinkKind link = {});

} // namespace rtulab
