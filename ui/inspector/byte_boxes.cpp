#include "ui/inspector/byte_boxes.h"

#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"

#include <QColor>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPainter>
#include <QPalette>
#include <QRectF>
#include <QString>

namespace rtulab::ui {

ByteBoxes::ByteBoxes() {
    setFont(fixedFont());
    setAccessibleName(tr("Bytes of the frame"));
    setFocusPolicy(Qt::StrongFocus);
}

void ByteBoxes::setBytes(Bytes bytes, std::vector<FieldRole> roles) {
    const int before = heightForWidth(width());
    bytes_ = std::move(bytes);
    roles_ = std::move(roles);
    size_ = 0;
    setAccessibleDescription(qs(toHex(bytes_)));
    if (heightForWidth(width()) != before)
        updateGeometry();
    update();
}

void ByteBoxes::highlight(std::size_t offset, std::size_t size) {
    offset_ = offset;
    size_ = size;
    update();
}

QSize ByteBoxes::pitch() const {
    return {fontMetrics().horizontalAdvance("00") + 8, fontMetrics().height() + 4};
}

QRect ByteBoxes::boxOf(std::size_t offset) const {
    const int perRow = std::max(1, width() / pitch().width());
    const auto index = static_cast<int>(offset);
    return QRect({index % perRow * pitch().width(), index / perRow * pitch().height()}, pitch()).adjusted(1, 1, -1, -1);
}

int ByteBoxes::heightForWidth(int width) const {
    const int perRow = std::max(1, width / pitch().width());
    return std::max(1, (static_cast<int>(bytes_.size()) + perRow - 1) / perRow) * pitch().height();
}

void ByteBoxes::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    for (std::size_t offset = 0; offset < bytes_.size(); ++offset) {
        const QColor colour = roleColour(roles_[offset]);
        const bool lit = offset >= offset_ && offset < offset_ + size_;
        painter.setPen(hasFocus() && (lit || size_ == 0) ? toneColour(Tone::Plain) : Qt::transparent);
        painter.setBrush(lit ? colour : tint(colour));
        painter.drawRoundedRect(QRectF(boxOf(offset)).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3);
        painter.setPen(lit ? palette().color(QPalette::Base) : colour);
        painter.drawText(boxOf(offset), Qt::AlignCenter, QString::asprintf("%02X", bytes_[offset]));
    }
}

void ByteBoxes::mousePressEvent(QMouseEvent* event) {
    for (std::size_t offset = 0; offset < bytes_.size(); ++offset)
        if (boxOf(offset).contains(event->position().toPoint()))
            return emit picked(offset);
}

void ByteBoxes::keyPressEvent(QKeyEvent* event) {
    const std::size_t next = size_ == 0 ? 0 : offset_ + size_;
    if (event->key() == Qt::Key_Right && next < bytes_.size())
        emit picked(next);
    else if (event->key() == Qt::Key_Left && offset_ > 0 && size_ > 0)
        emit picked(offset_ - 1);
    else
        QWidget::keyPressEvent(event);
}

} // namespace rtulab::ui
