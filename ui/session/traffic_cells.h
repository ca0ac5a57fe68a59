#pragma once

#include "ui/session/timebase.h"
#include "ui/session/traffic_model.h"
#include "ui/table/cell_view.h"

#include <vector>

namespace rtulab {
class TrafficNames;
}

namespace rtulab::ui {

// The columns of the traffic table, and all of their cells but the time.

std::vector<ColumnSpec> transactionColumns(Timebase timebase);
std::vector<ColumnSpec> frameColumns(Timebase timebase);
CellView transactionCell(const TrafficModel::Exchange& exchange, TrafficModel::Column column,
                         const TrafficNames& names);
CellView frameCell(const Record& record, TrafficModel::FrameColumn column, const TrafficNames& names);

} // namespace rtulab::ui
