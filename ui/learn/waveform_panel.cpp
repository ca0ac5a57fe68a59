#include "ui/learn/waveform_panel.h"

#include "ui/connection/connection_bar.h"
#include "ui/learn/waveform_canvas.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QBuffer>
#include <QMenu>
#include <QPainter>
#include <QSvgGenerator>

namespace rtulab::ui {

WaveformPanel::WaveformPanel()
    : baud_(baudBox()), format_(formatBox()), canvas_(new WaveformCanvas), message_(new MessageLine) {
    QPushButton* exporting = menuButton(tr("Export"));
    exporting->menu()->addAction(tr("PNG…"), this, [this] {
        askToSave(message_, tr("Export the waveform"), "waveform.png",
                  [this](const std::string& path) { return exportPng(path); });
    });
    exporting->menu()->addAction(tr("SVG…"), this, [this] {
        askToSave(message_, tr("Export the waveform"), "waveform.svg",
                  [this](const std::string& path) { return exportSvg(path); });
    });
    QVBoxLayout* layout = column(
        {row({tr("Baud"), baud_, format_, button(tr("Zoom in"), [this] { canvas_->setZoom(canvas_->zoom() * 2.5); }),
              button(tr("Zoom out"), [this] { canvas_->setZoom(canvas_->zoom() / 2.5); }),
              button(tr("Show all"), [this] { canvas_->setZoom(1); }), Stretch{}, exporting}),
         message_, canvas_});
    layout->setContentsMargins(6, 6, 6, 6);
    setLayout(layout);
    for (QComboBox* box : {baud_, format_})
        connect(box, &QComboBox::currentTextChanged, this, &WaveformPanel::redraw);
}

void WaveformPanel::setFrames(Records frames) {
    frames_ = std::move(frames);
    canvas_->highlight(0, 0, 0);
    redraw();
}

void WaveformPanel::redraw() {
    const auto line = parseLineSettings(baud_->currentText().toStdString(), format_->currentText().toStdString());
    canvas_->setFrames(message_->accepts(line) ? frames_ : Records(), line.value_or(LineSettings{}));
}

Result<Saved> WaveformPanel::exportPng(const std::string& path) const {
    // Twice the screen's resolution, for slides and print.
    QImage image(canvas_->viewport()->size() * 2, QImage::Format_RGB32);
    image.setDevicePixelRatio(2);
    QPainter painter(&image);
    canvas_->draw(painter);
    painter.end();
    QBuffer buffer;
    image.save(&buffer, "PNG");
    return saveFile(path, buffer.data().toStdString());
}

Result<Saved> WaveformPanel::exportSvg(const std::string& path) const {
    QBuffer buffer;
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setSize(canvas_->viewport()->size());
    svg.setViewBox(canvas_->viewport()->rect());
    svg.setResolution(logicalDpiY());
    svg.setTitle(tr("Modbus RTU waveform"));
    QPainter painter(&svg);
    canvas_->draw(painter);
    painter.end();
    return saveFile(path, buffer.data().toStdString());
}

} // namespace rtulab::ui
