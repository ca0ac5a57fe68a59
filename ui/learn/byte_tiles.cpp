#include "ui/learn/byte_tiles.h"

#include "core/traffic/explain_record.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"

#include <QColor>
#include <QEvent>
#include <QFont>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPainter>
#include <QPalette>
#include <QPen>
#include <QPoint>
#include <QRectF>
#include <QResizeEvent>
#include <QScrollBar>
#include <QSizePolicy>
#include <QString>
#include <algorithm>
#include <utility>

namespace rtulab::ui {

ByteTiles::ByteTiles() {
    setAccessibleName(tr("Byte tiles"));
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::StrongFocus);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setToolTip(tr("Type hex digits into a tile, or click a bit to flip it. Alt+0 to Alt+7 flip bits too; Insert and "
                  "Delete add and remove a byte."));
}

void ByteTiles::setRecord(const Record& record) {
    bytes_ = record.bytes;
    roles_ = byteRoles(record);
    fields_ = explainRecord(record);
    litSize_ = 0;
    current_ = std::min(current_, std::max<std::size_t>(bytes_.size(), 1) - 1);
    setAccessibleDescription(qs(toHex(bytes_)));
    fitScrollBar();
    viewport()->update();
}

void ByteTiles::highlight(std::size_t offset, std::size_t size) {
    litOffset_ = offset;
    litSize_ = size;
    if (current_ - offset >= size)
        moveTo(offset);
    viewport()->update();
}

int ByteTiles::bitWidth() const {
    const int least = fontMetrics().horizontalAdvance('0') + 1;
    // Short frames spread over the room that there is.
    return std::clamp((width() - 12) / static_cast<int>(std::max<std::size_t>(bytes_.size(), 8)) / 8 - 1, least,
                      least * 2);
}

QSize ByteTiles::sizeHint() const {
    return {pitch() * 8, fontMetrics().height() * 11 / 2 + 24};
}

QRect ByteTiles::tileOf(std::size_t offset) const {
    const int text = fontMetrics().height();
    return {8 + static_cast<int>(offset) * pitch() - horizontalScrollBar()->value(), text + 8, pitch() - 4,
            text * 9 / 2};
}

QRect ByteTiles::bitOf(std::size_t offset, int bit) const {
    const QRect tile = tileOf(offset);
    const int height = fontMetrics().height() + 4;
    return {tile.left() + 3 + (7 - bit) * bitWidth(), tile.bottom() - height - 2, bitWidth(), height};
}

void ByteTiles::fitScrollBar() {
    horizontalScrollBar()->setRange(0,
                                    std::max(static_cast<int>(bytes_.size()) * pitch() + 8 - viewport()->width(), 0));
    horizontalScrollBar()->setPageStep(viewport()->width());
    horizontalScrollBar()->setSingleStep(pitch());
}

void ByteTiles::changeEvent(QEvent* event) {
    QAbstractScrollArea::changeEvent(event);
    if (event->type() != QEvent::FontChange)
        return;
    updateGeometry();
    fitScrollBar();
}

void ByteTiles::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Field& field : fields_) {
        if (field.size == 0)
            continue;
        QRect caption = tileOf(field.offset).united(tileOf(field.offset + field.size - 1));
        caption = QRect(caption.left(), 4, caption.width(), fontMetrics().height() + 2).intersected(viewport()->rect());
        painter.setPen(roleColour(field.role));
        painter.drawText(caption, Qt::AlignCenter,
                         fontMetrics().elidedText(qs(field.label), Qt::ElideRight, caption.width()));
    }
    for (std::size_t offset = 0; offset < bytes_.size(); ++offset)
        if (tileOf(offset).intersects(viewport()->rect()))
            paintTile(painter, offset);
}

void ByteTiles::paintTile(QPainter& painter, std::size_t offset) const {
    const QColor colour = roleColour(roles_[offset]);
    const QRect tile = tileOf(offset);
    const bool isCurrent = hasFocus() && offset == current_;
    painter.setPen(QPen(colour, offset - litOffset_ < litSize_ ? 2.5 : 1));
    painter.setBrush(tint(colour));
    painter.drawRoundedRect(QRectF(tile).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);
    QFont digits = fixedFont().resolve(font());
    painter.setFont(digits);
    for (int bit = 0; bit < 8; ++bit) {
        const bool isSet = (bytes_[offset] >> bit & 1) != 0;
        if (isSet)
            painter.fillRect(QRectF(bitOf(offset, bit)).adjusted(0.5, 0, -0.5, 0), colour);
        painter.setPen(isSet ? palette().color(QPalette::Base) : colour);
        painter.drawText(bitOf(offset, bit), Qt::AlignCenter, isSet ? "1" : "0");
    }
    digits.setPointSizeF(font().pointSizeF() * 2.8);
    digits.setBold(true);
    painter.setFont(digits);
    painter.setPen(colour);
    const QRect face(tile.topLeft(), QPoint(tile.right(), bitOf(offset, 0).top()));
    painter.drawText(face, Qt::AlignCenter, QString::asprintf("%02X", bytes_[offset]));
    const int digit = painter.fontMetrics().horizontalAdvance('0');
    if (isCurrent)
        painter.fillRect(face.center().x() + (onLowDigit_ ? 2 : 2 - digit), face.bottom() - 6, digit - 2, 3,
                         toneColour(Tone::Plain));
}

void ByteTiles::moveTo(std::size_t offset) {
    current_ = offset;
    onLowDigit_ = false;
    const QRect tile = tileOf(offset);
    QScrollBar* bar = horizontalScrollBar();
    bar->setValue(bar->value() + std::min(tile.left() - 8, 0) + std::max(tile.right() + 8 - viewport()->width(), 0));
    viewport()->update();
}

void ByteTiles::change(std::size_t offset, Byte value) {
    Bytes changed = bytes_;
    changed[offset] = value;
    emit edited(changed);
}

void ByteTiles::mousePressEvent(QMouseEvent* event) {
    for (std::size_t offset = 0; offset < bytes_.size(); ++offset) {
        if (!tileOf(offset).contains(event->pos()))
            continue;
        for (int bit = 0; bit < 8; ++bit)
            if (bitOf(offset, bit).contains(event->pos()))
                change(offset, lowByte(bytes_[offset] ^ 1U << bit));
        moveTo(offset);
        return emit picked(offset);
    }
}

void ByteTiles::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const char typed = event->text().isEmpty() ? '\0' : event->text()[0].toLatin1();
    Bytes changed = bytes_;
    const auto at = changed.begin() + static_cast<std::ptrdiff_t>(current_);
    if (bytes_.empty())
        return QAbstractScrollArea::keyPressEvent(event);
    if (event->modifiers().testFlag(Qt::AltModifier) && key >= Qt::Key_0 && key <= Qt::Key_7) {
        change(current_, lowByte(*at ^ 1U << (key - Qt::Key_0)));
    } else if (isHexDigit(typed) && !event->modifiers().testFlag(Qt::AltModifier)) {
        change(current_, lowByte(onLowDigit_ ? (*at & 0xF0U) | hexDigitValue(typed)
                                             : (*at & 0x0FU) | hexDigitValue(typed) << 4U));
        if (std::exchange(onLowDigit_, true))
            moveTo(std::min(current_ + 1, bytes_.size() - 1));
    } else if (key == Qt::Key_Left || key == Qt::Key_Right) {
        moveTo(key == Qt::Key_Left ? std::max<std::size_t>(current_, 1) - 1
                                   : std::min(current_ + 1, bytes_.size() - 1));
        emit picked(current_);
    } else if (key == Qt::Key_Insert && bytes_.size() < kMaxFrameSize) {
        changed.insert(at, 0);
        emit edited(changed);
    } else if (key == Qt::Key_Delete && bytes_.size() > 1) {
        changed.erase(at);
        emit edited(changed);
    } else {
        QAbstractScrollArea::keyPressEvent(event);
    }
}

} // namespace rtulab::ui
