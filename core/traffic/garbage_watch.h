#pragma once

#include "core/traffic/record.h"

namespace rtulab {

/// For a node that waits to be spoken to: marks runs of bytes as a sign of wrong line settings once several have come
/// with no good frame between them.
class GarbageWatch {
public:
    void inspect(Record& record) {
        constexpr int kSteady = 3;
        if (record.isIntact()) {
            runs_ = 0;
        } else if (record.kind == RecordKind::Noise && record.bytes.size() > 2) {
            runs_ = std::min(runs_ + 1, kSteady);
            if (runs_ == kSteady)
                record.notes.insert(record.notes.begin(), {NoteKind::LineSettings});
        }
    }

private:
    int runs_ = 0;
};

} // namespace rtulab
