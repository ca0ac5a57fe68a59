#pragma once

#include "ui/table/cell_view.h"

#include <QModelIndex>
#include <QObject>
#include <QPersistentModelIndex>
#include <QRect>
#include <QString>
#include <QStyleOptionViewItem>
#include <QStyledItemDelegate>
#include <QWidget>
#include <functional>

class QAbstractItemModel;
class QAbstractItemView;
class QEvent;
class QFont;
class QHelpEvent;
class QPainter;

namespace rtulab::ui {

/// Paints the cells of a TableModel. Its editor is not overwritten by live values, and commits on Enter alone: a click
/// elsewhere must not write to a device.
class CellDelegate final : public QStyledItemDelegate {
    Q_OBJECT

public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    void setEditorData(QWidget* editor, const QModelIndex& index) const override;
    void setModelData(QWidget* /*editor*/, QAbstractItemModel* /*model*/, const QModelIndex& /*index*/) const override {
    }
    bool helpEvent(QHelpEvent* event, QAbstractItemView* view, const QStyleOptionViewItem& option,
                   const QModelIndex& index) override;

    /// The part of the cell that a click acts on: its tick box, switch, arrow, button or slider. Empty if it has none.
    static QRect controlOf(const CellView& view, const QRect& cell, const QFont& font);
    static int widthOf(const CellView& view, const QFont& font);

    /// Is told the width of each cell that was too narrow when it was painted.
    std::function<void(int column, int width)> onCut = [](int, int) {};

signals:
    /// `forAll` is set by Ctrl+Enter.
    void committed(const QModelIndex& index, const QString& text, bool forAll);

protected:
    bool eventFilter(QObject* editor, QEvent* event) override;

private:
    mutable QPersistentModelIndex edited_;
};

} // namespace rtulab::ui
