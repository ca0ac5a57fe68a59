#pragma once

#include "core/base/time.h"

#include <QString>

namespace rtulab::ui {

/// A range with round ends that holds the values, and the distance between its ticks.
struct ValueAxis {
    double low = 0;
    double high = 1;
    double step = 1;

    QString label(double value) const;
};

/// With about that many steps at most. Round ends change seldom, which keeps the axis calm.
ValueAxis valueAxisFor(double lowest, double highest, int steps);
/// A step that a clock would have, and at least this long.
Duration timeStepFor(Duration least);

} // namespace rtulab::ui
