#include "ui/widgets/svg_picture.h"

#include <QBuffer>
#include <QByteArray>
#include <QColor>
#include <QFontInfo>
#include <QImage>
#include <QList>
#include <QPaintDevice>
#include <QPaintEngine>
#include <QPaintEngineState>
#include <QPainter>
#include <QPainterPath>
#include <QPen>
#include <QPixmap>
#include <QPointF>
#include <QPolygonF>
#include <QRectF>
#include <QSize>
#include <QStyle>
#include <QTextItem>
#include <QXmlStreamWriter>

namespace rtulab::ui {
namespace {

class SvgEngine final : public QPaintEngine {
public:
    explicit SvgEngine(QXmlStreamWriter& xml) : QPaintEngine(AllFeatures), xml_(xml) {}
    bool begin(QPaintDevice* /*device*/) override { return true; }
    bool end() override { return true; }
    Type type() const override { return User; }
    void updateState(const QPaintEngineState& /*state*/) override {}
    void drawPixmap(const QRectF& /*to*/, const QPixmap& /*picture*/, const QRectF& /*from*/) override {}

    using QPaintEngine::drawPolygon;
    void drawPolygon(const QPointF* points, int count, PolygonDrawMode mode) override {
        QPainterPath path;
        path.addPolygon(QList<QPointF>(points, points + count));
        if (mode != PolylineMode)
            path.closeSubpath();
        writeShape(path, mode != PolylineMode);
    }
    void drawPath(const QPainterPath& path) override { writeShape(path, true); }

    void drawTextItem(const QPointF& at, const QTextItem& text) override {
        const QPointF place = painter()->transform().map(at);
        xml_.writeStartElement("text");
        xml_.writeAttribute("x", QString::number(place.x()));
        xml_.writeAttribute("y", QString::number(place.y()));
        xml_.writeAttribute("font-family", QFontInfo(text.font()).family() + ", sans-serif");
        xml_.writeAttribute("font-size", QString::number(QFontInfo(text.font()).pixelSize()));
        writeColour("fill", painter()->pen().color());
        xml_.writeCharacters(text.text());
        xml_.writeEndElement();
    }

private:
    void writeColour(const QString& name, const QColor& colour) {
        xml_.writeAttribute(name, colour.name());
        xml_.writeAttribute(name + "-opacity", QString::number(colour.alphaF()));
    }

    void writeShape(const QPainterPath& path, bool filled) {
        QString outline;
        for (const QPolygonF& polygon : path.toSubpathPolygons(painter()->transform()))
            for (qsizetype index = 0; index < polygon.size(); ++index)
                outline +=
                    QString("%1%2 %3").arg(index == 0 ? 'M' : 'L').arg(polygon[index].x()).arg(polygon[index].y());
        const QPen& pen = painter()->pen();
        xml_.writeEmptyElement("path");
        xml_.writeAttribute("d", outline);
        writeColour("fill",
                    filled && painter()->brush().style() != Qt::NoBrush ? painter()->brush().color() : Qt::transparent);
        writeColour("stroke", pen.style() != Qt::NoPen ? pen.color() : Qt::transparent);
        xml_.writeAttribute("stroke-width", QString::number(std::max(pen.widthF(), 1.0)));
    }

    QXmlStreamWriter& xml_;
};

class SvgDevice final : public QPaintDevice {
public:
    SvgDevice(QXmlStreamWriter& xml, const QSize& size, int dotsPerInch)
        : engine_(xml), size_(size), dotsPerInch_(dotsPerInch) {}
    QPaintEngine* paintEngine() const override { return &engine_; }

protected:
    int metric(PaintDeviceMetric which) const override {
        switch (which) {
        case PdmWidth:
            return size_.width();
        case PdmHeight:
            return size_.height();
        case PdmDepth:
            return 32;
        case PdmDevicePixelRatio:
            return 1;
        case PdmDevicePixelRatioScaled:
            return qRound(devicePixelRatioFScale());
        default:
            return dotsPerInch_;
        }
    }

private:
    mutable SvgEngine engine_;
    QSize size_;
    int dotsPerInch_;
};

} // namespace

std::string svgOf(const QSize& size, int dotsPerInch, const QString& title,
                  const std::function<void(QPainter&)>& draw) {
    QByteArray text;
    QXmlStreamWriter xml(&text);
    xml.setAutoFormatting(true);
    xml.writeStartDocument();
    xml.writeStartElement("svg");
    xml.writeAttribute("xmlns", "http://www.w3.org/2000/svg");
    xml.writeAttribute("width", QString::number(size.width()));
    xml.writeAttribute("height", QString::number(size.height()));
    xml.writeAttribute("viewBox", QString("0 0 %1 %2").arg(size.width()).arg(size.height()));
    xml.writeTextElement("title", title);
    SvgDevice device(xml, size, dotsPerInch);
    QPainter painter(&device);
    draw(painter);
    painter.end();
    xml.writeEndDocument();
    return text.toStdString();
}

std::string pngOf(const QSize& size, const std::function<void(QPainter&)>& draw) {
    QImage image(size * 2, QImage::Format_RGB32);
    image.setDevicePixelRatio(2);
    QPainter painter(&image);
    draw(painter);
    painter.end();
    QBuffer buffer;
    image.save(&buffer, "PNG");
    return buffer.data().toStdString();
}

} // namespace rtulab::ui
