#pragma once

#include "core/base/time.h"
#include "ui/widgets/colours.h"

#include <QAbstractTableModel>

#include <optional>

namespace rtulab::ui {

/// All that a view shows of one cell.
struct CellView {
    QString text{};
    Tone tone = Tone::Plain;
    bool fixedWidth = false;
    /// Changed or used a moment ago: shown bold, on a tint.
    bool lit = false;
    QString tip{};
    /// Makes the cell editable, starting from this.
    std::optional<QString> editText{};
    std::optional<bool> checked{};
};

/// A table whose subclass describes each cell once, in place of answering role by role.
class TableModel : public QAbstractTableModel {
public:
    explicit TableModel(QStringList headers) : headers_(std::move(headers)) {}

    int rowCount(const QModelIndex& parent = {}) const override { return parent.isValid() ? 0 : rows_; }
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    bool setHeaderData(int section, Qt::Orientation orientation, const QVariant& value, int role) override;
    QVariant data(const QModelIndex& index, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

protected:
    virtual CellView cell(int row, int column) const = 0;
    virtual void edit(int /*row*/, int /*column*/, const QString& /*text*/) {}
    virtual void check(int /*row*/, int /*column*/, bool /*checked*/) {}

    /// The rows are other things than before: open editors close and the selection goes.
    void replaceRows(std::size_t count, const std::function<void()>& replace);
    /// The cells may have changed, and rows may have come or gone at the end.
    void refreshRows(std::size_t count);
    void dropFirstRows(std::size_t count, const std::function<void()>& drop);
    void growTo(std::size_t count);

private:
    const CellView& cached(const QModelIndex& index) const;

    QStringList headers_;
    int rows_ = 0;
    /// A view asks for seven roles of a cell in a row. Valid until the rows are refreshed.
    mutable QModelIndex cachedIndex_;
    mutable CellView cachedCell_;
};

/// A cell stays lit for this long.
constexpr Duration kHighlightTime = 1500ms;

} // namespace rtulab::ui
