#pragma once

#include "core/traffic/record.h"

namespace rtulab {

/// A slave for lessons. It answers at every address but the broadcast, and keeps what is written to it.
class Sandbox {
public:
    /// Each table has the addresses below this, apart from a gap that shows exception 02.
    static constexpr int kSize = 10'000;

    Sandbox();
    ~Sandbox();

    /// Empty where a real slave would stay silent too: for a damaged frame, a broadcast, or an order to only listen.
    std::optional<Record> answer(const Record& request);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace rtulab
