#include "ui/trend/trend_chart.h"

#include "ui/widgets/colours.h"

#include <QEvent>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPainter>
#include <QWheelEvent>
#include <algorithm>
#include <cmath>

namespace rtulab::ui {

TrendChart::TrendChart(const TrendSet& trends, Timebase timebase) : trends_(trends), timebase_(timebase) {
    setAccessibleName(tr("Trend"));
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setAccessibleDescription(tr("The wheel, + and - zoom; dragging and the arrow keys pan"));
}

TrendPainter::Window TrendChart::timeWindow() const {
    if (timebase_ == Timebase::Live)
        return {paused_.value_or(Clock::now()), span_.value_or(1min), timebase_, !paused_};
    Instant first = kNever;
    Instant last = timebase_ == Timebase::Numbered ? numberedTime(1) : Instant();
    for (const Track& track : trends_.tracks())
        if (track.history.size() > 0) {
            first = std::min(first, track.history.at(0).time);
            last = std::max(last, track.history.at(track.history.size() - 1).time);
        }
    return {paused_.value_or(last), span_.value_or(first < last ? last - first : 1s), timebase_, false};
}

void TrendChart::setPaused(bool paused) {
    paused_ = paused ? std::optional(timeWindow().end) : std::nullopt;
    update();
}

void TrendChart::resetZoom() {
    span_.reset();
    setPaused(false);
}

void TrendChart::zoom(double factor) {
    const TrendPainter::Window before = timeWindow();
    span_ = fromMilliseconds(std::clamp(toMilliseconds(before.span) / factor, 10.0, toMilliseconds(24h * 365)));
    // While it stands still, the time under the pointer stays where it is.
    const Instant anchor =
        paused_ || timebase_ != Timebase::Live
            ? before.end -
                  fromMilliseconds(toMilliseconds(before.span) *
                                   (cursorX_ ? std::clamp((plot_.right() - *cursorX_) / plot_.width(), 0.0, 1.0) : 0.5))
            : before.end;
    if (!before.endsNow)
        paused_ =
            anchor + fromMilliseconds(toMilliseconds(before.end - anchor) * toSeconds(*span_) / toSeconds(before.span));
    update();
}

void TrendChart::pan(double shareOfSpan) {
    const TrendPainter::Window before = timeWindow();
    paused_ = std::clamp(before.end + fromMilliseconds(toMilliseconds(before.span) * shareOfSpan), Instant(-24h * 365),
                         timebase_ == Timebase::Live ? Clock::now() : Instant(24h * 365 * 200));
    update();
}

std::optional<Instant> TrendChart::cursorTime() const {
    if (!cursorX_ || *cursorX_ < plot_.left() || *cursorX_ > plot_.right() || plot_.width() < 1)
        return std::nullopt;
    const TrendPainter::Window shown = timeWindow();
    return shown.end - fromMilliseconds(toMilliseconds(shown.span) * (plot_.right() - *cursorX_) / plot_.width());
}

void TrendChart::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), palette().base());
    painter.setClipRect(rect());
    const TrendPainter lanes(trends_.tracks(), timeWindow(), rect(), font());
    plot_ = lanes.plotArea();
    lanes.paint(painter);
    if (cursorTime())
        painter.fillRect(QRectF(*cursorX_, plot_.top(), 1, plot_.height()), toneColour(Tone::Muted));
    if (hasFocus())
        painter.fillRect(0, 0, 2, height(), toneColour(Tone::Accent));
}

void TrendChart::wheelEvent(QWheelEvent* event) {
    // Where the lanes scroll, the wheel alone is for that.
    if (visibleRegion().boundingRect().height() < height() && !event->modifiers().testFlag(Qt::ControlModifier))
        return event->ignore();
    zoom(std::pow(2, event->angleDelta().y() / 120.0));
}

void TrendChart::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Left || event->key() == Qt::Key_Right)
        pan(event->key() == Qt::Key_Left ? -1.0 / 6 : 1.0 / 6);
    else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus)
        zoom(event->key() == Qt::Key_Plus ? 2 : 0.5);
    else
        event->ignore();
}

void TrendChart::mousePressEvent(QMouseEvent* event) {
    cursorX_ = event->position().x();
}

void TrendChart::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons().testFlag(Qt::LeftButton) && cursorX_)
        pan((*cursorX_ - event->position().x()) / std::max(plot_.width(), 1.0));
    cursorX_ = event->position().x();
    update();
    emit cursorMoved();
}

void TrendChart::leaveEvent(QEvent* /*event*/) {
    cursorX_.reset();
    update();
    emit cursorMoved();
}

} // namespace rtulab::ui
