#pragma once

#include "core/protocol/address.h"
#include "ui/widgets/table_model.h"

namespace rtulab::ui {

class SlaveBank;

/// The addresses that a master asked the current device for, and that it lacks. A click on one adds it.
class MissingModel final : public TableModel {
    Q_OBJECT
public:
    MissingModel(SlaveBank& bank, QObject* parent);
    QWidget* makePanel();

protected:
    CellView cell(int row, int column) const override;

private:
    void add(std::size_t first, std::size_t count);

    SlaveBank& bank_;
    std::vector<std::pair<Block, std::uint64_t>> missing_;
};

} // namespace rtulab::ui
