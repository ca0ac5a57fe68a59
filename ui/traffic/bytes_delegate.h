#pragma once

#include <QStyledItemDelegate>

namespace rtulab::ui {

/// Paints the bytes of a TrafficModel's row, each in the colour of its field.
class BytesDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;
    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
};

} // namespace rtulab::ui
