#include "ui/learn/waveform_canvas.h"

#include "core/traffic/explain_record.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"

#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>

#include <cmath>

namespace rtulab::ui {
namespace {

constexpr qreal kMargin = 10;

/// Draws the first of the texts that fits, if any does.
void drawFitting(QPainter& painter, const QRectF& area, const QStringList& texts) {
    for (const QString& text : texts)
        if (painter.fontMetrics().horizontalAdvance(text) < area.width())
            return painter.drawText(area, Qt::AlignCenter, text);
}

} // namespace

WaveformCanvas::WaveformCanvas() : wave_(layOutWaveform({}, {})) {
    setAccessibleName(tr("Waveform"));
    setMinimumHeight(150);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
}

void WaveformCanvas::setFrames(Records frames, const LineSettings& line) {
    frames_ = std::move(frames);
    roles_.clear();
    std::vector<Bytes> bytes;
    for (const Record& frame : frames_) {
        bytes.push_back(frame.bytes);
        roles_.push_back(byteRoles(frame));
    }
    wave_ = layOutWaveform(bytes, line);
    setZoom(zoom_);
}

void WaveformCanvas::highlight(std::size_t frame, std::size_t offset, std::size_t size) {
    std::tie(litFrame_, litOffset_, litSize_) = {frame, offset, size};
    setZoom(zoom_);
}

qreal WaveformCanvas::xOf(Duration time) const {
    return kMargin + toSeconds(time) / toSeconds(wave_.length) * (viewport()->width() - 2 * kMargin) * zoom_ -
           horizontalScrollBar()->value();
}

Duration WaveformCanvas::timeAt(qreal x) const {
    return fromMilliseconds(toMilliseconds(wave_.length) * (x - xOf({})) / std::max(1.0, xOf(wave_.length) - xOf({})));
}

void WaveformCanvas::setZoom(double zoom) {
    const qreal middle = viewport()->width() / 2.0;
    Duration centre = timeAt(middle);
    for (const Waveform::Character& character : wave_.characters)
        if (litSize_ > 0 && character.frame == litFrame_ && character.offset == litOffset_)
            centre = character.start + wave_.line.transmissionTime(1) / 2;
    zoomAround(zoom, centre, middle);
}

void WaveformCanvas::zoomAround(double zoom, Duration time, qreal x) {
    // At most, one character fills the view.
    zoom_ = std::clamp(zoom, 1.0, std::max(1.0, toSeconds(wave_.length) / toSeconds(wave_.line.transmissionTime(1))));
    QScrollBar* bar = horizontalScrollBar();
    bar->setRange(0, qRound((viewport()->width() - 2 * kMargin) * (zoom_ - 1)));
    bar->setPageStep(viewport()->width());
    bar->setSingleStep(40);
    bar->setValue(bar->value() + qRound(xOf(time) - x));
    viewport()->update();
}

void WaveformCanvas::resizeEvent(QResizeEvent* /*event*/) {
    setZoom(zoom_);
}

void WaveformCanvas::wheelEvent(QWheelEvent* event) {
    zoomAround(zoom_ * std::pow(1.002, event->angleDelta().y()), timeAt(event->position().x()), event->position().x());
}

void WaveformCanvas::mousePressEvent(QMouseEvent* event) {
    const Duration time = timeAt(event->position().x());
    for (const Waveform::Character& character : wave_.characters)
        if (time >= character.start && time < character.start + wave_.line.transmissionTime(1))
            return emit picked(std::size_t{character.frame}, std::size_t{character.offset});
}

void WaveformCanvas::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    draw(painter);
}

WaveformCanvas::Rows WaveformCanvas::rows() const {
    const qreal text = fontMetrics().height() + 3;
    const qreal axis = viewport()->height() - 2 * text - 4;
    return {4, 4 + text, 10 + 2 * text, axis - 2 * text - 4, axis, text};
}

void WaveformCanvas::draw(QPainter& painter) const {
    painter.fillRect(viewport()->rect(), palette().color(QPalette::Base));
    painter.setFont(font());
    const Rows y = rows();
    for (const Duration start : wave_.silences)
        drawSilence(painter, start);
    for (const Waveform::Character& character : wave_.characters)
        if (xOf(character.start) < viewport()->width() && xOf(character.start + wave_.line.transmissionTime(1)) > 0)
            drawCharacter(painter, character);
    painter.setPen(toneColour(Tone::Plain));
    for (std::size_t index = 0; index < frames_.size(); ++index) {
        const qreal left = std::max(0.0, xOf(wave_.silences[index] + wave_.line.t35()));
        const qreal right = std::min<qreal>(viewport()->width(), xOf(wave_.silences[index + 1]));
        const QString name = frames_[index].side == Side::Request ? tr("Request") : tr("Reply");
        drawFitting(painter, {left, y.title, right - left, y.text},
                    {name + ", " + qs(durationText(wave_.line.transmissionTime(frames_[index].bytes.size()))), name});
    }
    drawAxis(painter);
    painter.drawText(QRectF(kMargin, y.axis + y.text + 2, viewport()->width() - 2 * kMargin, y.text), Qt::AlignVCenter,
                     tr("Computed, not measured. %1: a bit takes %2; t1.5 is %3 and t3.5 is %4.")
                         .arg(qs(wave_.line.text()), qs(durationText(Duration(1s) / wave_.line.baud)),
                              qs(durationText(wave_.line.t15())), qs(durationText(wave_.line.t35()))));
}

void WaveformCanvas::drawCharacter(QPainter& painter, const Waveform::Character& character) const {
    const Rows y = rows();
    const qreal left = xOf(character.start);
    const qreal width = xOf(character.start + wave_.line.transmissionTime(1)) - left;
    const qreal bitWidth = width / static_cast<qreal>(character.bits.size());
    const QColor colour = roleColour(roles_[character.frame][character.offset]);
    const bool lit = character.frame == litFrame_ && character.offset - litOffset_ < litSize_;
    const QRectF label(left + 0.5, y.byte, std::max(width - 1, 1.0), y.text);
    painter.fillRect(label, lit ? colour : tint(colour));
    if (lit)
        painter.fillRect(QRectF(left, y.high, width, y.low - y.high), tint(colour));
    painter.setPen(lit ? palette().color(QPalette::Base) : colour);
    drawFitting(painter, label, {QString::asprintf("%02X", character.byte)});

    QPolygonF trace{{left, y.high}};
    for (std::size_t index = 0; index < character.bits.size(); ++index) {
        const UartBit& bit = character.bits[index];
        const qreal x = left + bitWidth * static_cast<qreal>(index);
        trace << QPointF(x, bit.high ? y.high : y.low) << QPointF(x + bitWidth, bit.high ? y.high : y.low);
        if (bitWidth < 11)
            continue;
        const std::array<QStringList, 4> names{{{tr("start"), tr("St")},
                                                {tr("bit %1").arg(index - 1), QString::number(index - 1)},
                                                {tr("parity"), tr("P")},
                                                {tr("stop"), tr("Sp")}}};
        painter.setPen(toneColour(bit.role == BitRole::Data ? Tone::Plain : Tone::Muted));
        drawFitting(painter, {x, y.high, bitWidth, y.low - y.high}, {bit.high ? "1" : "0"});
        painter.setPen(toneColour(Tone::Muted));
        drawFitting(painter, {x, y.low + 2, bitWidth, y.text}, names[static_cast<std::size_t>(bit.role)]);
    }
    painter.setPen(QPen(colour, bitWidth < 6 ? 1 : 2));
    painter.drawPolyline(trace);
}

void WaveformCanvas::drawSilence(QPainter& painter, Duration start) const {
    const Rows y = rows();
    const qreal left = xOf(start);
    painter.setPen(QPen(toneColour(Tone::Muted), 2));
    painter.drawLine(QLineF(left, y.high, xOf(start + wave_.line.t35()), y.high));
    qreal level = y.high + 4;
    for (const auto& [name, length] :
         {std::pair(QString("t1.5"), wave_.line.t15()), {QString("t3.5"), wave_.line.t35()}}) {
        const qreal right = xOf(start + length);
        painter.setPen(toneColour(Tone::Plain));
        drawFitting(painter, {left, level, right - left, y.text}, {name + " = " + qs(durationText(length)), name});
        level += y.text + 3;
        painter.drawPolyline(
            QPolygonF{{left + 2, level - 5}, {left + 2, level - 1}, {right - 1, level - 1}, {right - 1, level - 5}});
    }
}

void WaveformCanvas::drawAxis(QPainter& painter) const {
    const Rows y = rows();
    const Duration leastStep = timeAt(80) - timeAt(0);
    Duration step = 100ns;
    for (int round = 0; step < leastStep; ++round)
        step = round % 3 == 1 ? step * 5 / 2 : step * 2;
    painter.setPen(toneColour(Tone::Muted));
    painter.drawLine(QLineF(xOf({}), y.axis, xOf(wave_.length), y.axis));
    for (Duration time = std::max<std::int64_t>(timeAt(0) / step, 0) * step;
         time <= std::min(wave_.length, timeAt(viewport()->width())); time += step) {
        painter.drawLine(QLineF(xOf(time), y.axis - 3, xOf(time), y.axis + 3));
        painter.drawText(QRectF(xOf(time) + 2, y.axis + 1, 80, y.text), tr("%1 ms").arg(toMilliseconds(time)));
    }
}

} // namespace rtulab::ui
