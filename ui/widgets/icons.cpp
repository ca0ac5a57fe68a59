#include "ui/widgets/icons.h"

#include <QApplication>
#include <QChar>
#include <QFont>
#include <QIconEngine>
#include <QPainter>
#include <QPainterPath>
#include <QPalette>
#include <QPen>
#include <QPixmap>
#include <QPointF>
#include <QPolygon>
#include <QRawFont>
#include <QRect>
#include <QSize>
#include <QString>
#include <map>

namespace rtulab::ui {
namespace {

constexpr qreal kGlyphSize = 96;

/// Within a square from (0, 0) to (kGlyphSize, kGlyphSize).
QPainterPath outlineOf(Icon icon) {
    static std::map<Icon, QPainterPath> outlines;
    if (!outlines.contains(icon)) {
        const QRawFont font(QString(":/icons.ttf"), kGlyphSize, QFont::PreferNoHinting);
        QPainterPath path = font.pathForGlyph(font.glyphIndexesForString(QChar(static_cast<char16_t>(icon))).value(0));
        outlines[icon] = path.translated(0, kGlyphSize);
    }
    return outlines[icon];
}

class GlyphEngine final : public QIconEngine {
public:
    GlyphEngine(Icon icon, Tone tone) : icon_(icon), tone_(tone) {}
    QIconEngine* clone() const override { return new GlyphEngine(icon_, tone_); }
    void paint(QPainter* painter, const QRect& area, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QPalette palette = QApplication::palette();
        drawIcon(*painter, area, icon_,
                 mode == QIcon::Disabled   ? palette.color(QPalette::Disabled, QPalette::Text)
                 : mode == QIcon::Selected ? palette.color(QPalette::HighlightedText)
                                           : toneColour(tone_));
    }
    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap picture(size);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        paint(&painter, picture.rect(), mode, state);
        return picture;
    }

private:
    Icon icon_;
    Tone tone_;
};

} // namespace

QIcon iconOf(Icon icon, Tone tone) {
    return icon == Icon::None ? QIcon() : QIcon(new GlyphEngine(icon, tone));
}

void drawIcon(QPainter& painter, const QRectF& area, Icon icon, const QColor& colour) {
    const qreal side = std::min(area.width(), area.height());
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(area.center() - QPointF(side, side) / 2);
    painter.scale(side / kGlyphSize, side / kGlyphSize);
    painter.fillPath(outlineOf(icon), colour);
    painter.restore();
}

QIcon programIcon() {
    // The same drawing as resources/desktop/rtulab.svg, which desktops show.
    QPixmap picture(128, 128);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(2, 2);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(0x1F4F94));
    painter.drawRoundedRect(2, 2, 60, 60, 12, 12);
    for (const auto& [colour, idle, active] : {std::tuple(0xFFFFFFU, 15, 27), {0xF0B95BU, 49, 37}}) {
        painter.setPen(QPen(QColor(colour), 4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.drawPolyline(QPolygon({{10, idle},
                                       {19, idle},
                                       {19, active},
                                       {28, active},
                                       {28, idle},
                                       {36, idle},
                                       {36, active},
                                       {45, active},
                                       {45, idle},
                                       {54, idle}}));
    }
    painter.end();
    return picture;
}

} // namespace rtulab::ui
