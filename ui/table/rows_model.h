#pragma once

#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"

#include <vector>

namespace rtulab::ui {

/// A table that holds its cells.
class RowsModel final : public TableModel {
public:
    using TableModel::TableModel;
    using Row = std::vector<CellView>;

    void add(Row cells) {
        rows_.push_back(std::move(cells));
        growTo(rows_.size());
    }
    void clear() { replace({}); }
    void replace(std::vector<Row> rows) {
        replaceRows(rows.size(), [&] { rows_ = std::move(rows); });
    }
    /// The rows stand for the same things as before, so the selection stays.
    void update(std::vector<Row> rows) {
        if (rows.size() != rows_.size())
            return replace(std::move(rows));
        rows_ = std::move(rows);
        refreshRows(rows_.size());
    }
    std::size_t size() const { return rows_.size(); }

    CellView cell(int row, int column) const override {
        return rows_[static_cast<std::size_t>(row)][static_cast<std::size_t>(column)];
    }

private:
    std::vector<Row> rows_;
};

} // namespace rtulab::ui
