#pragma once

#include "core/learn/waveform.h"
#include "core/protocol/field.h"
#include "core/traffic/record.h"

#include <QAbstractScrollArea>

namespace rtulab::ui {

/// Draws frames as the line's level over time. It zooms and scrolls.
class WaveformCanvas final : public QAbstractScrollArea {
    Q_OBJECT
public:
    WaveformCanvas();

    void setFrames(Records frames, const LineSettings& line);
    void highlight(std::size_t frame, std::size_t offset, std::size_t size);
    /// Keeps the highlighted bytes, or else the middle, in view. 1 shows everything.
    void setZoom(double zoom);
    double zoom() const { return zoom_; }
    /// Paints what is in view.
    void draw(QPainter& painter) const;

signals:
    void picked(std::size_t frame, std::size_t offset);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    qreal xOf(Duration time) const;
    Duration timeAt(qreal x) const;
    void zoomAround(double zoom, Duration time, qreal x);
    void drawCharacter(QPainter& painter, const Waveform::Character& character) const;
    void drawSilence(QPainter& painter, Duration start) const;
    void drawAxis(QPainter& painter) const;
    /// From the top: the frame's name, the byte, the high and low levels, the bits' names, and the axis.
    struct Rows {
        qreal title, byte, high, low, axis, text;
    };
    Rows rows() const;

    Records frames_;
    std::vector<std::vector<FieldRole>> roles_;
    Waveform wave_;
    double zoom_ = 1;
    std::size_t litFrame_ = 0;
    std::size_t litOffset_ = 0;
    std::size_t litSize_ = 0;
};

} // namespace rtulab::ui
