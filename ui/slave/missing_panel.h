#pragma once

#include "core/protocol/address.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"

#include <QObject>
#include <QWidget>
#include <map>
#include <vector>

namespace rtulab::ui {

class DeviceLink;

/// The addresses that a master asked the device for, and that it lacks. A click on one adds it.
class MissingModel final : public TableModel {
    Q_OBJECT
public:
    MissingModel(DeviceLink& link, QObject* parent);

    void setMissing(const std::map<Block, std::uint64_t>& missing);
    QWidget* makePanel();

    CellView cell(int row, int column) const override;

private:
    void add(std::size_t first, std::size_t count);

    DeviceLink& link_;
    std::vector<std::pair<Block, std::uint64_t>> missing_;
};

} // namespace rtulab::ui
