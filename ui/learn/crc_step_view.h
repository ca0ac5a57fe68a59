#pragma once

#include "core/learn/crc_trace.h"

#include <QRectF>
#include <QSize>
#include <QWidget>

class QPaintEvent;
class QPainter;

namespace rtulab::ui {

/// One step of the CRC as a written sum: the bytes with the current one marked, then the register's bits, row by row.
class CrcStepView final : public QWidget {
    Q_OBJECT
public:
    CrcStepView();
    void setStep(const Bytes& bytes, const CrcStep& step);

    QSize minimumSizeHint() const override { return {300, fontMetrics().height() * 6}; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void paintBytes(QPainter& painter, const QRectF& area) const;

    Bytes bytes_;
    CrcStep step_;
};

} // namespace rtulab::ui
