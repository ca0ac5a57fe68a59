#pragma once

#include <QString>
#include <functional>
#include <string>

class QPainter;
class QSize;

namespace rtulab::ui {

/// What `draw` paints, as an SVG file. It covers lines, filled shapes and text, which is all that our drawings use.
std::string svgOf(const QSize& size, int dotsPerInch, const QString& title, const std::function<void(QPainter&)>& draw);
/// At twice that size, for slides and print.
std::string pngOf(const QSize& size, const std::function<void(QPainter&)>& draw);

} // namespace rtulab::ui
