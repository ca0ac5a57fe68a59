#pragma once

#include <QStyledItemDelegate>
#include <QTableView>

namespace rtulab::ui {

/// Selects whole rows, and shows `emptyText` while it has none. Widths are in characters; the last column takes the
/// rest.
QTableView* tableView(const QString& name, QAbstractItemModel* model, const QString& emptyText,
                      const std::vector<int>& widths);
void setEmptyText(QTableView* view, const QString& emptyText);
/// In order.
std::vector<int> selectedRows(const QTableView* view);

/// An editor that live updates do not overwrite, and that commits on Enter alone: a click elsewhere must not write to a
/// device.
class DeliberateEditDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;
    void setEditorData(QWidget* editor, const QModelIndex& index) const override;
    void setModelData(QWidget* editor, QAbstractItemModel* model, const QModelIndex& index) const override;

protected:
    bool eventFilter(QObject* editor, QEvent* event) override;
};

} // namespace rtulab::ui
