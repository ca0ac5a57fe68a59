#pragma once

#include "ui/table/cell_view.h"

#include <QAbstractTableModel>
#include <QModelIndex>
#include <QString>
#include <QStringList>
#include <QVariant>
#include <functional>
#include <optional>
#include <vector>

namespace rtulab::ui {

/// A table whose subclass describes each cell once, in place of answering role by role.
///
/// It sorts and filters by itself. The subclass, and every call that takes a bare row, counts rows in their own order;
/// only an index counts them as shown. Sorting is done when asked for and not as values change, so a row never moves
/// under the pointer.
class TableModel : public QAbstractTableModel {
    Q_OBJECT

public:
    static constexpr int kMaxRowsSorted = 200'000;

    explicit TableModel(std::vector<ColumnSpec> columns) : columns_(std::move(columns)) {}

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    /// Column -1 gives the rows their own order again.
    void sort(int column, Qt::SortOrder order) override;

    const ColumnSpec& spec(int column) const { return columns_[static_cast<std::size_t>(column)]; }
    const CellView& viewOf(const QModelIndex& index) const;
    int rowAt(int shownRow) const { return order_ ? (*order_)[static_cast<std::size_t>(shownRow)] : shownRow; }
    /// Not valid if the filter hides that row.
    QModelIndex indexOf(int row, int column) const;
    int sortColumn() const { return sortColumn_; }
    Qt::SortOrder sortOrder() const { return sortOrder_; }
    /// Keeps the rows that have each of its words.
    void setFilter(const QString& text);
    bool hidesRows() const { return rowCount() < rows_; }

    virtual CellView cell(int row, int column) const = 0;
    virtual void edit(const std::vector<CellEdit>& /*edits*/, EditSource /*source*/) {}
    virtual void check(const std::vector<int>& /*rows*/, int /*column*/, bool /*checked*/) {}
    /// For a column that should have its full width from the start.
    virtual QString longestText(int /*column*/) const { return {}; }
    /// Called before cells that may be out of view are read.
    virtual void fetchAll() {}
    virtual bool hasSpans() const { return false; }

signals:
    void columnsChanged();

protected:
    /// Only its text and its number count, so a large table can give them more quickly than cell() does.
    virtual CellView sortCell(int row, int column) const { return cell(row, column); }
    /// What the filter looks in.
    virtual QString searchText(int row) const;
    void setColumns(std::vector<ColumnSpec> columns);
    /// The rows are other things than before: open editors close and the selection goes.
    void replaceRows(std::size_t count, const std::function<void()>& replace);
    /// The cells may have changed, and rows may have come or gone at the end.
    void refreshRows(std::size_t count);
    void dropFirstRows(std::size_t count, const std::function<void()>& drop);
    void growTo(std::size_t count);

private:
    bool passesFilter(int row) const;
    void arrange();
    void applyFilter();
    void sortByColumn();

    std::vector<ColumnSpec> columns_;
    int rows_ = 0;
    QStringList filter_;
    int sortColumn_ = -1;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
    std::vector<int> sorted_;
    /// The rows as shown, while they are sorted or filtered.
    std::optional<std::vector<int>> order_;
    /// Valid until the rows are refreshed.
    mutable QModelIndex cachedIndex_;
    mutable CellView cachedCell_;
};

} // namespace rtulab::ui
