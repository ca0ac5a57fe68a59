#pragma once

#include "core/runtime/live_value.h"
#include "ui/widgets/table_model.h"

namespace rtulab::ui {

/// When a polled value was read, or why it was not.
CellView polledStatus(const LiveValue& value);
/// As in "read 12×, written 1×".
QString usageText(const LiveValue& value);
/// It changed, or was used, a moment ago.
bool isHighlighted(const LiveValue& value);

} // namespace rtulab::ui
