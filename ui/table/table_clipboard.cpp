#include "ui/table/table_clipboard.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/base/text.h"
#include "core/files/csv.h"
#include "core/files/text_file.h"
#include "ui/table/table_model.h"
#include "ui/widgets/controls.h"

#include <QStringList>
#include <algorithm>
#include <string>

namespace rtulab::ui {
namespace {

QString copyOfCell(const CellView& view) {
    return view.copyText.value_or(view.text);
}

QString spreadsheetCell(const QString& text) {
    const std::string plain = text.toStdString();
    return parseReal(plain) ? text : qs(csvText(plain, '\t'));
}

Result<std::vector<QStringList>> readGrid(const QString& text) {
    const std::string all = text.toStdString();
    if (all.size() > kMaxInputFileSize)
        return fail(errors::kTooManyCells, kMaxCellsCopied);
    std::vector<QStringList> grid;
    std::size_t cells = 0;
    CsvReader reader(all, '\t');
    for (CsvRow row; reader.read(row);) {
        cells += row.cells.size();
        if (cells > kMaxCellsCopied)
            return fail(errors::kTooManyCells, kMaxCellsCopied);
        grid.emplace_back();
        for (const std::string& cell : row.cells)
            grid.back() << qs(withoutFormulaGuard(cell));
    }
    while (!grid.empty() && grid.back().join("").isEmpty())
        grid.pop_back();
    return grid.empty() ? fail(errors::kNothingToPaste) : Result<std::vector<QStringList>>(std::move(grid));
}

} // namespace

Result<QString> copiedText(const TableModel& model, const CellRange& range, bool withHeadings,
                           const std::function<bool(const QModelIndex&)>& included) {
    if (range.rows.size() * range.columns.size() > kMaxCellsCopied)
        return fail(errors::kTooManyCells, kMaxCellsCopied);
    QStringList lines;
    const auto addLine = [&](const auto& textOf) {
        QStringList cells;
        for (const int column : range.columns)
            cells << spreadsheetCell(textOf(column));
        lines << cells.join('\t');
    };
    if (withHeadings)
        addLine([&](int column) { return model.spec(column).title; });
    for (const int row : range.rows)
        addLine([&](int column) {
            const QModelIndex index = model.index(row, column);
            return included(index) ? copyOfCell(model.viewOf(index)) : QString();
        });
    return lines.join('\n');
}

Result<std::vector<CellEdit>> pastedEdits(const TableModel& model, const QString& text, const QModelIndexList& selected,
                                          const CellRange& room) {
    const auto grid = readGrid(text);
    if (!grid)
        return failureOf(grid);
    std::vector<std::pair<QModelIndex, QString>> targets;
    if (grid->size() == 1 && grid->front().size() == 1) {
        for (const QModelIndex& index : selected)
            if (selected.size() == 1 || model.viewOf(index).editText)
                targets.emplace_back(index, grid->front()[0]);
    } else {
        const auto width = static_cast<std::size_t>(std::ranges::max(*grid, {}, &QStringList::size).size());
        if (grid->size() > room.rows.size() || width > room.columns.size())
            return fail(errors::kPasteDoesNotFit, grid->size(), width, room.rows.size(), room.columns.size());
        for (std::size_t row = 0; row < grid->size(); ++row)
            for (std::size_t column = 0; const QString& cell : (*grid)[row])
                targets.emplace_back(model.index(room.rows[row], room.columns[column++]), cell);
    }
    std::vector<CellEdit> edits;
    for (const auto& [index, pasted] : targets) {
        const CellView& view = model.viewOf(index);
        if (view.editText)
            edits.push_back({model.rowAt(index.row()), index.column(), pasted});
        else if (!pasted.isEmpty() && pasted != copyOfCell(view))
            return fail(errors::kCellNotEditable, inQuotes(model.spec(index.column()).title.toStdString()),
                        index.row() + 1);
    }
    return edits;
}

} // namespace rtulab::ui
