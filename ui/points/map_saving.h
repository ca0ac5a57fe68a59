#pragma once

#include "core/registers/point.h"

#include <QString>

namespace rtulab::ui {

class MessageLine;

/// Asks for a file, and writes the points to it as a register map. An earlier file is kept as a backup, since it may be
/// the vendor's original.
void askToSaveMap(MessageLine* message, const PointList& points, const QString& suggestion = "map.csv");

} // namespace rtulab::ui
