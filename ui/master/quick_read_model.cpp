#include "ui/master/quick_read_model.h"

#include "ui/registers/value_status.h"

namespace rtulab::ui {

void QuickReadModel::setRequest(const QuickRead& read) {
    if (!read_ || read.slave != read_->slave || read.block != read_->block)
        replaceRows(read.block.size(), [&] { read_ = read; });
}

RegisterRow QuickReadModel::registerAt(int row) const {
    const Point point = rawPoint(read_->block.table(), read_->block.at(row));
    const LiveValue live = values_.value(read_->id, point);
    return {point.table, point.address, live, isWritable(point.table), polledStatus(live)};
}

} // namespace rtulab::ui
