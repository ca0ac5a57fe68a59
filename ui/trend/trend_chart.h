#pragma once

#include "ui/trend/trend_set.h"

#include <QChartView>

#include <map>

class QValueAxis;

namespace rtulab::ui {

QColor trackColour(const Track& track);

/// The plot. Qt Charts lays out the axes and the grid; the lines are drawn here, since its series cannot have gaps.
class TrendChart final : public QChartView {
    Q_OBJECT
public:
    explicit TrendChart(const TrendSet& trends);

    void rebuildAxes();
    void redraw();
    void setPaused(bool paused);
    /// Above 1 shows less time.
    void zoom(double factor);
    /// The time under the pointer, while it is over the plot.
    std::optional<Instant> cursorTime() const;

signals:
    void pausedByPanning();
    void cursorMoved();

protected:
    void drawForeground(QPainter* painter, const QRectF& exposed) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    void pan(double shareOfSpan);
    void fitValueAxes();
    void drawTrack(QPainter& painter, std::size_t index) const;

    const TrendSet& trends_;
    QValueAxis* timeAxis_ = nullptr;
    std::map<std::string, QValueAxis*> axisOfUnit_;
    std::vector<std::vector<PixelColumn>> columns_;
    int columnCount_ = 1;
    Duration span_ = 1min;
    Instant latest_;
    Instant end_;
    bool paused_ = false;
    std::optional<qreal> cursorX_;
};

} // namespace rtulab::ui
