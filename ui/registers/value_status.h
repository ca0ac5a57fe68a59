#pragma once

#include "core/runtime/live_value.h"
#include "ui/table/cell_view.h"

#include <QString>

namespace rtulab::ui {

/// Why a value cannot be trusted; empty while it can.
CellView statusCell(const LiveValue& value);
/// When it was read, or how a master has used it.
QString historyText(const LiveValue& value);
/// As in "read 12×, written 1×".
QString usageText(const LiveValue& value);
/// As in "4366 199A".
QString hexOfWords(const Words& words);
/// The value as `text` gives it, marked if it is old, doubted or new.
CellView liveCell(const LiveValue& value, const QString& text);
/// A point's value without its unit. An editable one is a field, a switch or a list.
CellView valueCell(const Point& point, const LiveValue& value, bool editable);

} // namespace rtulab::ui
