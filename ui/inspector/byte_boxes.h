#pragma once

#include "core/base/bytes.h"
#include "core/protocol/field.h"

#include <QRect>
#include <QSize>
#include <QWidget>
#include <vector>

class QKeyEvent;
class QMouseEvent;
class QPaintEvent;

namespace rtulab::ui {

/// A frame's bytes as boxes in the colours of their fields, wrapping into rows.
class ByteBoxes final : public QWidget {
    Q_OBJECT
public:
    ByteBoxes();

    void setBytes(Bytes bytes, std::vector<FieldRole> roles);
    void highlight(std::size_t offset, std::size_t size);
    std::pair<std::size_t, std::size_t> highlighted() const { return {offset_, size_}; }
    QRect boxOf(std::size_t offset) const;

    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override;

signals:
    void picked(std::size_t offset);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QSize pitch() const;

    Bytes bytes_;
    std::vector<FieldRole> roles_;
    std::size_t offset_ = 0;
    std::size_t size_ = 0;
};

} // namespace rtulab::ui
