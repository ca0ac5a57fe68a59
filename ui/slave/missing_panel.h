#pragma once

#include "core/protocol/address.h"
#include "ui/widgets/table_model.h"

#include <map>

namespace rtulab::ui {

class DeviceSelection;

/// The addresses that a master asked the current device for, and that it lacks. A click on one adds it.
class MissingModel final : public TableModel {
    Q_OBJECT
public:
    MissingModel(DeviceSelection& selection, QObject* parent);

    void setMissing(const std::map<Block, std::uint64_t>& missing);
    QWidget* makePanel();

protected:
    CellView cell(int row, int column) const override;

private:
    void add(std::size_t first, std::size_t count);

    DeviceSelection& selection_;
    std::vector<std::pair<Block, std::uint64_t>> missing_;
};

} // namespace rtulab::ui
