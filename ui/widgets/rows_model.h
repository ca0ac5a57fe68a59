#pragma once

#include "ui/widgets/table_model.h"

namespace rtulab::ui {

/// A table of results that only grows, until it is cleared.
class RowsModel final : public TableModel {
public:
    using TableModel::TableModel;

    void add(std::vector<CellView> cells) {
        rows_.push_back(std::move(cells));
        growTo(rows_.size());
    }
    void clear() {
        replaceRows(0, [this] { rows_.clear(); });
    }

protected:
    CellView cell(int row, int column) const override {
        return rows_[static_cast<std::size_t>(row)][static_cast<std::size_t>(column)];
    }

private:
    std::vector<std::vector<CellView>> rows_;
};

} // namespace rtulab::ui
