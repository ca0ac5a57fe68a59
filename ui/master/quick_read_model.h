#pragma once

#include "ui/master/freshness.h"
#include "ui/registers/register_model.h"

namespace rtulab::ui {

/// The block that the quick read asks for, and its latest values.
class QuickReadModel final : public RegisterModel {
public:
    QuickReadModel() : RegisterModel(tr("Status")) {}

    /// Values of another slave or block are forgotten.
    void aimAt(SlaveId slave, const Block& block, Duration interval);
    /// Ignores an outcome for anything but the present aim or a part of it.
    void handleOutcome(const Outcome& outcome);
    /// Ages and marks change with time alone.
    void tick() { refreshRows(items_.size()); }

    SlaveId slave() const { return slave_; }
    RegisterRow registerAt(int row) const override;

private:
    struct Item {
        std::optional<Word> value;
        std::optional<Instant> changed;
        Freshness freshness;
    };

    SlaveId slave_{};
    std::optional<Block> block_;
    Duration interval_{};
    std::vector<Item> items_;
};

} // namespace rtulab::ui
