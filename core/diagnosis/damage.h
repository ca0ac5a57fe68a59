#pragma once

#include "core/diagnosis/note.h"
#include "core/framing/framer.h"

#include <optional>

namespace rtulab {

/// Why these bytes, taken as one RTU frame, fail their CRC.
Note diagnoseFrame(ByteView frame, const Expectation& expected = {});
/// The frame as it was probably meant, for showing only: its values are never used.
std::optional<Bytes> repairedFrame(ByteView frame, const Note& note);
/// The side as which a damaged frame reads best.
Side likelySide(ByteView frame, const Note& note, const Expectation& expected);

struct JunkPiece {
    ByteView bytes;
    /// Noise, or what is wrong with a damaged frame.
    Note note;
};

/// Parts a run of bytes that holds no intact frame into damaged frames and the noise around them.
std::vector<JunkPiece> dissectJunk(const Segment& junk, const Expectation& expected);

} // namespace rtulab
