#pragma once

#include "ui/session/timebase.h"
#include "ui/trend/trend_painter.h"

#include <QString>
#include <string>
#include <vector>

class QFont;

namespace rtulab::ui {

/// As CSV, with a row for each moment at which any track has a sample.
Result<Saved> exportTracks(const std::vector<Track>& tracks, Timebase timebase, const std::string& path);
/// A PNG file with the title, the date, the lanes and a legend.
std::string trendPicture(const std::vector<Track>& tracks, const TrendPainter::Window& window, const QString& title,
                         const QFont& font);
/// A sample as its point would show it, without the unit.
std::string trendText(const Point& point, double value);

} // namespace rtulab::ui
