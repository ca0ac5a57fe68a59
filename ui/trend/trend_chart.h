#pragma once

#include "ui/session/timebase.h"
#include "ui/trend/trend_painter.h"

#include <QRectF>
#include <QSize>
#include <QWidget>
#include <optional>

class QEvent;
class QKeyEvent;
class QMouseEvent;
class QPaintEvent;
class QWheelEvent;

namespace rtulab {
class TrendSet;
}

namespace rtulab::ui {

/// The plot, which zooms and pans. Live, it ends at the present moment; for a file it starts with all there is.
class TrendChart final : public QWidget {
    Q_OBJECT

public:
    TrendChart(const TrendSet& trends, Timebase timebase);

    TrendPainter::Window timeWindow() const;
    bool isPaused() const { return paused_.has_value(); }
    void setPaused(bool paused);
    /// Above 1 shows less time.
    void zoom(double factor);
    void resetZoom();
    /// The time under the pointer, while it is over the plot.
    std::optional<Instant> cursorTime() const;
    QSize minimumSizeHint() const override { return {200, TrendPainter::leastHeight(trends_.tracks(), fontMetrics())}; }

signals:
    void cursorMoved();

protected:
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    void pan(double shareOfSpan);

    const TrendSet& trends_;
    Timebase timebase_;
    /// Empty until the user zooms.
    std::optional<Duration> span_;
    /// Where it ends while it stands still.
    std::optional<Instant> paused_;
    QRectF plot_;
    std::optional<qreal> cursorX_;
};

} // namespace rtulab::ui
