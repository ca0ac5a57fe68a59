#pragma once

#include "core/protocol/field.h"
#include "core/traffic/record.h"

#include <QAbstractScrollArea>
#include <QRect>
#include <QSize>
#include <vector>

class QEvent;
class QKeyEvent;
class QMouseEvent;
class QPaintEvent;
class QPainter;
class QResizeEvent;

namespace rtulab::ui {

/// A frame as large tiles, each with its field's name above and its bits below. Hex digits can be typed into a tile,
/// and a click flips a bit.
class ByteTiles final : public QAbstractScrollArea {
    Q_OBJECT

public:
    ByteTiles();

    void setRecord(const Record& record);
    void highlight(std::size_t offset, std::size_t size);
    /// In the viewport.
    QRect tileOf(std::size_t offset) const;
    QRect bitOf(std::size_t offset, int bit) const;
    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return {pitch() * 3, sizeHint().height()}; }

signals:
    void edited(const rtulab::Bytes& bytes);
    void picked(std::size_t offset);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override { mousePressEvent(event); }
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* /*event*/) override { fitScrollBar(); }
    void changeEvent(QEvent* event) override;

private:
    int bitWidth() const;
    int pitch() const { return 8 * bitWidth() + 10; }
    void fitScrollBar();
    void moveTo(std::size_t offset);
    void change(std::size_t offset, Byte value);
    void paintTile(QPainter& painter, std::size_t offset) const;

    Bytes bytes_;
    std::vector<FieldRole> roles_;
    Fields fields_;
    std::size_t current_ = 0;
    /// The first digit has been typed, and the next is the low one.
    bool onLowDigit_ = false;
    std::size_t litOffset_ = 0;
    std::size_t litSize_ = 0;
};

} // namespace rtulab::ui
