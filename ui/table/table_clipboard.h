#pragma once

#include "core/base/result.h"
#include "ui/table/cell_view.h"

#include <QModelIndex>
#include <QModelIndexList>
#include <QString>
#include <functional>
#include <vector>

namespace rtulab::ui {

class TableModel;

constexpr std::size_t kMaxCellsCopied = 1'000'000;

/// Rows and columns as shown.
struct CellRange {
    std::vector<int> rows;
    std::vector<int> columns;
};

/// With tabs between cells, as spreadsheets take it. Cells that are not `included` are left empty.
Result<QString> copiedText(const TableModel& model, const CellRange& range, bool withHeadings,
                           const std::function<bool(const QModelIndex&)>& included);
/// The edits that pasting makes. One value fills all the `selected` cells; more of them spread over `room` from its
/// corner. Fails as a whole if they do not fit, or would change a cell that cannot be edited.
Result<std::vector<CellEdit>> pastedEdits(const TableModel& model, const QString& text, const QModelIndexList& selected,
                                          const CellRange& room);

} // namespace rtulab::ui
