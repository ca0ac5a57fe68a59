#pragma once

#include "core/runtime/trend_set.h"
#include "ui/session/timebase.h"
#include "ui/trend/axis_ticks.h"

#include <QColor>
#include <QFont>
#include <QFontMetricsF>
#include <QRectF>
#include <string>
#include <vector>

class QFontMetrics;
class QPainter;

namespace rtulab::ui {

QColor trackColour(const Track& track);

/// Draws tracks over one stretch of time, with a lane for each unit.
class TrendPainter {
public:
    struct Window {
        Instant end;
        Duration span;
        Timebase timebase;
        /// It ends at the present moment.
        bool endsNow;
    };

    TrendPainter(const std::vector<Track>& tracks, const Window& window, const QRectF& area, const QFont& font);

    /// Below which the lanes cannot be read.
    static int leastHeight(const std::vector<Track>& tracks, const QFontMetrics& metrics);
    /// All the lanes together, without their axes.
    const QRectF& plotArea() const { return plot_; }
    void paint(QPainter& painter) const;

private:
    struct Lane {
        std::string unit;
        std::vector<std::size_t> tracks{};
        ValueAxis axis{};
        QRectF area{};
    };

    static std::vector<Lane> lanesOf(const std::vector<Track>& tracks);
    void paintTimeAxis(QPainter& painter) const;
    void paintLane(QPainter& painter, const Lane& lane) const;
    void paintTrack(QPainter& painter, const Lane& lane, std::size_t index) const;

    const std::vector<Track>& tracks_;
    Window window_;
    QFont font_;
    QFontMetricsF metrics_;
    QRectF plot_;
    std::vector<Lane> lanes_;
    int columnCount_ = 1;
    std::vector<std::vector<PixelColumn>> columns_;
};

} // namespace rtulab::ui
