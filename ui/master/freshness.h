#pragma once

#include "core/master/outcome.h"
#include "ui/widgets/table_model.h"

namespace rtulab::ui {

/// How far a polled value can still be trusted.
struct Freshness {
    /// Of the last good read.
    std::optional<Instant> read{};
    /// Set while the latest read has failed.
    std::shared_ptr<const Outcome> failure{};

    /// `interval` is how often it should be renewed.
    bool isOutdated(Duration interval) const;
    CellView status(Duration interval) const;
};

} // namespace rtulab::ui
