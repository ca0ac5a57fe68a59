#include "ui/master/quick_read_model.h"

#include "core/protocol/pdu.h"

namespace rtulab::ui {

void QuickReadModel::aimAt(SlaveId slave, const Block& block, Duration interval) {
    interval_ = interval;
    if (slave != slave_ || block != block_)
        replaceRows(block.size(), [&] {
            slave_ = slave;
            block_ = block;
            items_.assign(block.size(), {});
        });
}

void QuickReadModel::handleOutcome(const Outcome& outcome) {
    const auto asked = blockRead(outcome.request.pdu);
    if (!asked || !block_ || outcome.request.slave != slave_ || !block_->contains(*asked))
        return;
    const auto values = outcome.values();
    const auto failure = values ? nullptr : std::make_shared<const Outcome>(outcome);
    const auto first = static_cast<std::size_t>(number(asked->first()) - number(block_->first()));
    for (std::size_t index = 0; index < asked->size(); ++index) {
        Item& item = items_[first + index];
        item.freshness.failure = failure;
        if (!values)
            continue;
        if (item.value && item.value != values->values[index])
            item.changed = outcome.time;
        item.value = values->values[index];
        item.freshness.read = outcome.time;
    }
    tick();
}

RegisterRow QuickReadModel::registerAt(int row) const {
    const Item& item = items_[static_cast<std::size_t>(row)];
    return {block_->table(),
            block_->at(row),
            item.value,
            item.freshness.isOutdated(interval_),
            item.changed && Clock::now() - *item.changed < kLitFor,
            isWritable(block_->table()),
            item.freshness.status(interval_)};
}

} // namespace rtulab::ui
