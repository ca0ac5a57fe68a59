#pragma once

#include "core/model/workspace.h"
#include "core/runtime/live_values.h"
#include "ui/registers/register_model.h"

namespace rtulab::ui {

/// The block that the quick read asks for, and its latest values.
class QuickReadModel final : public RegisterModel {
public:
    explicit QuickReadModel(LiveValues& values) : RegisterModel(tr("Status")), values_(values) {}

    /// It has no rows before the first call.
    void setRequest(const QuickRead& read);
    void refresh() { refreshRows(read_ ? read_->block.size() : 0); }
    RegisterRow registerAt(int row) const override;

private:
    LiveValues& values_;
    std::optional<QuickRead> read_;
};

} // namespace rtulab::ui
