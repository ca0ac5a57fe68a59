#include "ui/trend/axis_ticks.h"

#include <QtMath>
#include <algorithm>
#include <cmath>

namespace rtulab::ui {
namespace {

/// 1, 2 or 5 times a power of ten, and at least this.
double roundStep(double least) {
    const double power = std::pow(10, std::floor(std::log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

} // namespace

QString ValueAxis::label(double value) const {
    const double size = std::max(std::abs(low), std::abs(high));
    const double shown = std::abs(value) < step / 2 ? 0 : value;
    if (size >= 1e10 || step < 1e-7)
        return QString::number(shown, 'g', 1 + std::max(qCeil(std::log10(size / step)), 0));
    return QString::number(shown, 'f', std::max(qCeil(-std::log10(step) - 1e-9), 0));
}

ValueAxis valueAxisFor(double lowest, double highest, int steps) {
    if (!(lowest <= highest))
        return {};
    lowest = std::clamp(lowest, -1e300, 1e300);
    highest = std::clamp(highest, -1e300, 1e300);
    const double step = roundStep(
        std::max({(highest - lowest) / std::max(steps, 1), std::abs(highest) * 1e-9, highest > lowest ? 1e-300 : 1.0}));
    const double margin = highest > lowest ? 0 : step;
    return {std::floor(lowest / step) * step - margin, std::ceil(highest / step) * step + margin, step};
}

Duration timeStepFor(Duration least) {
    constexpr auto kSteps =
        std::to_array<Duration>({1ms, 2ms, 5ms,  10ms, 20ms, 50ms,  100ms, 200ms, 500ms, 1s, 2s, 5s, 10s,
                                 15s, 30s, 1min, 2min, 5min, 10min, 15min, 30min, 1h,    2h, 3h, 6h, 12h});
    const auto* found = std::ranges::lower_bound(kSteps, least);
    return found != kSteps.end() ? *found : (least / 24h + 1) * 24h;
}

} // namespace rtulab::ui
