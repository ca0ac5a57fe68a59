#include "ui/trend/trend_chart.h"

#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"

#include <QGraphicsLayout>
#include <QValueAxis>

#include <cmath>

namespace rtulab::ui {
namespace {

constexpr std::size_t kMaxAxesShown = 4;

/// 1, 2 or 5 times a power of ten, and at least this.
double roundStep(double least) {
    const double power = std::pow(10, std::floor(std::log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

} // namespace

QColor trackColour(const Track& track) {
    constexpr std::array kRoles{FieldRole::Slave, FieldRole::Count,    FieldRole::Data,
                                FieldRole::Check, FieldRole::Function, FieldRole::Address};
    return roleColour(kRoles[static_cast<std::size_t>(track.shade) % kRoles.size()]);
}

TrendChart::TrendChart(const TrendSet& trends) : trends_(trends) {
    setAccessibleName(tr("Trend"));
    setToolTip(tr("The wheel, + and - zoom; dragging and the arrow keys pan"));
    setMouseTracking(true);
    setMinimumHeight(130);
    chart()->legend()->hide();
    chart()->setBackgroundRoundness(0);
    chart()->setMargins({4, 2, 4, 0});
    chart()->layout()->setContentsMargins(0, 0, 0, 0);
    rebuildAxes();
}

void TrendChart::rebuildAxes() {
    for (QAbstractAxis* axis : chart()->axes()) {
        chart()->removeAxis(axis);
        delete axis;
    }
    axisOfUnit_.clear();
    chart()->setBackgroundBrush(palette().color(QPalette::Base));
    const auto addAxis = [this](Qt::Alignment side, const QColor& colour) {
        auto* axis = new QValueAxis;
        axis->setLabelsFont(font());
        axis->setTitleFont(font());
        axis->setLabelsColor(colour);
        axis->setTitleBrush(colour);
        axis->setLinePenColor(toneColour(Tone::Muted));
        axis->setGridLineColor(gridColour());
        axis->setTruncateLabels(false);
        chart()->addAxis(axis, side);
        return axis;
    };
    timeAxis_ = addAxis(Qt::AlignBottom, toneColour(Tone::Muted));
    timeAxis_->setLabelFormat("%g s");
    timeAxis_->setTickCount(7);
    for (const Track& track : trends_.tracks()) {
        if (axisOfUnit_.contains(track.point.unit))
            continue;
        QValueAxis* axis = addAxis(axisOfUnit_.size() % 2 == 0 ? Qt::AlignLeft : Qt::AlignRight, trackColour(track));
        // A title is read as markup.
        axis->setTitleText(qs(printable(track.point.unit)).toHtmlEscaped());
        axis->setLabelFormat("%.7g");
        axis->setTickCount(3);
        axis->setVisible(axisOfUnit_.size() < kMaxAxesShown);
        axisOfUnit_[track.point.unit] = axis;
    }
    redraw();
}

void TrendChart::redraw() {
    if (!paused_) {
        latest_ = {};
        for (const Track& track : trends_.tracks())
            if (track.history.size() > 0)
                latest_ = std::max(latest_, track.history.at(track.history.size() - 1).time);
        end_ = latest_;
    }
    timeAxis_->setRange(toSeconds(end_ - span_ - latest_), toSeconds(end_ - latest_));
    columnCount_ = std::max(width(), 1);
    columns_.clear();
    for (const Track& track : trends_.tracks())
        columns_.push_back(track.history.reduce(end_ - span_, end_, columnCount_));
    fitValueAxes();
    viewport()->update();
}

void TrendChart::fitValueAxes() {
    for (const auto& [unit, axis] : axisOfUnit_) {
        double lowest = HUGE_VAL;
        double highest = -HUGE_VAL;
        for (std::size_t index = 0; index < columns_.size(); ++index)
            for (const PixelColumn& column :
                 trends_.tracks()[index].point.unit == unit ? columns_[index] : std::span<PixelColumn>()) {
                lowest = std::min(lowest, std::max(column.lowest, -1e300));
                highest = std::max(highest, std::min(column.highest, 1e300));
            }
        if (!(lowest <= highest))
            continue;
        // Round ends change seldom, which keeps the axis calm and spares its layout.
        const double step =
            roundStep(std::max({(highest - lowest) / 4, std::abs(highest) * 1e-6, highest > lowest ? 1e-30 : 1.0}));
        axis->setRange((std::ceil(lowest / step) - 1) * step, (std::floor(highest / step) + 1) * step);
    }
}

void TrendChart::drawForeground(QPainter* painter, const QRectF& /*exposed*/) {
    const QRectF area = chart()->plotArea();
    painter->save();
    painter->setClipRect(area.adjusted(0, 0, 3, 0));
    for (std::size_t index = 0; index < std::min(columns_.size(), trends_.tracks().size()); ++index)
        drawTrack(*painter, index);
    painter->setPen(toneColour(Tone::Muted));
    if (cursorTime())
        painter->drawLine(QLineF(*cursorX_, area.top(), *cursorX_, area.bottom()));
    painter->restore();
}

void TrendChart::drawTrack(QPainter& painter, std::size_t index) const {
    const Track& track = trends_.tracks()[index];
    const auto axis = axisOfUnit_.find(track.point.unit);
    if (axis == axisOfUnit_.end())
        return;
    const QRectF area = chart()->plotArea();
    const double lowest = axis->second->min();
    const double range = axis->second->max() - lowest;
    const auto yOf = [&](double value) {
        return area.bottom() - area.height() * std::clamp((value - lowest) / range, -100.0, 100.0);
    };
    QList<QLineF> lines;
    QList<QPointF> beyond;
    QPointF previous;
    for (const PixelColumn& column : columns_[index]) {
        const qreal x = area.left() + area.width() * column.x / columnCount_;
        const qreal top = yOf(column.highest);
        const qreal bottom = yOf(column.lowest);
        if (column.joinsPrevious && top < bottom && x - previous.x() <= 1) {
            // Within one pixel the join is part of the upright stroke, which halves the drawing.
            lines << QLineF(x, std::min(top, previous.y()), x, std::max(bottom, previous.y()));
        } else {
            lines << (column.joinsPrevious ? QLineF(previous, {x, yOf(column.first)})
                                           : QLineF(x - 1, yOf(column.first), x + 1, yOf(column.first)));
            if (top < bottom)
                lines << QLineF(x, top, x, bottom);
        }
        for (const double value : {column.lowest, column.highest})
            if (isBeyondLimits(track.point, value))
                beyond << QPointF(x, yOf(value));
        previous = {x, yOf(column.last)};
    }
    const bool sparse = lines.size() < 400;
    painter.setRenderHint(QPainter::Antialiasing, sparse);
    painter.setPen(QPen(trackColour(track), sparse ? 1.6 : 0));
    painter.drawLines(lines);
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setPen(QPen(trackColour(track), 0, Qt::DashLine));
    for (const auto& limit : {track.point.low, track.point.high})
        if (limit)
            painter.drawLine(QLineF(area.left(), yOf(*limit), area.right(), yOf(*limit)));
    for (const QPointF& point : beyond)
        painter.fillRect(QRectF(point - QPointF(2, 2), QSizeF(4, 4)), toneColour(Tone::Bad));
}

void TrendChart::setPaused(bool paused) {
    paused_ = paused;
    redraw();
}

void TrendChart::zoom(double factor) {
    const Duration span = std::clamp<Duration>(fromMilliseconds(toMilliseconds(span_) / factor), 10ms, 24h * 30);
    // While paused, the time under the pointer stays where it is.
    const Instant anchor = cursorTime().value_or(end_ - span_ / 2);
    end_ = anchor + fromMilliseconds(toMilliseconds(end_ - anchor) * toSeconds(span) / toSeconds(span_));
    span_ = span;
    redraw();
}

void TrendChart::pan(double shareOfSpan) {
    emit pausedByPanning();
    end_ += fromMilliseconds(toMilliseconds(span_) * shareOfSpan);
    redraw();
}

std::optional<Instant> TrendChart::cursorTime() const {
    const QRectF area = chart()->plotArea();
    if (!cursorX_ || *cursorX_ < area.left() || *cursorX_ > area.right() || area.width() < 1)
        return std::nullopt;
    return end_ - fromMilliseconds(toMilliseconds(span_) * (area.right() - *cursorX_) / area.width());
}

void TrendChart::resizeEvent(QResizeEvent* event) {
    QChartView::resizeEvent(event);
    redraw();
}

void TrendChart::changeEvent(QEvent* event) {
    QChartView::changeEvent(event);
    if (event->type() == QEvent::PaletteChange && timeAxis_ != nullptr)
        rebuildAxes();
}

void TrendChart::wheelEvent(QWheelEvent* event) {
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
        pan((*cursorX_ - event->position().x()) / std::max(chart()->plotArea().width(), 1.0));
    cursorX_ = event->position().x();
    viewport()->update();
    emit cursorMoved();
}

void TrendChart::leaveEvent(QEvent* /*event*/) {
    cursorX_.reset();
    viewport()->update();
    emit cursorMoved();
}

} // namespace rtulab::ui
