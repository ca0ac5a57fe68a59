#pragma once

#include "core/base/random.h"
#include "core/model/fault.h"
#include "core/protocol/message.h"

namespace rtulab {

/// Decides for each request which faults apply.
class FaultInjector {
public:
    explicit FaultInjector(Random random) : random_(random) {}

    /// A fault that was there before keeps its count.
    void setFaults(const std::vector<Fault>& faults);
    std::vector<Fault> selectFaults(ByteView request);

    /// Some bytes of a faulty reply, and how long after the piece before them they go out.
    struct Piece {
        Bytes bytes;
        Duration after;
    };
    /// The reply as the faults would have it on the wire; no pieces for silence.
    std::vector<Piece> applyFaults(Message reply, const std::vector<Fault>& faults, const LineRules& rules,
                                   Word transaction);

private:
    struct Armed {
        Fault fault;
        std::int64_t seen = 0;
    };
    Random random_;
    std::vector<Armed> armed_;
};

} // namespace rtulab
