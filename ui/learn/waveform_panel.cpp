#include "ui/learn/waveform_panel.h"

#include "ui/connection/connection_bar.h"
#include "ui/learn/waveform_canvas.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/svg_picture.h"

#include <QComboBox>
#include <QFrame>
#include <QMenu>
#include <QPainter>
#include <QString>
#include <QToolButton>
#include <QVBoxLayout>
#include <functional>
#include <string>

namespace rtulab::ui {

WaveformPanel::WaveformPanel()
    : baud_(baudBox()), format_(formatBox()), canvas_(new WaveformCanvas), message_(new MessageLine) {
    const auto exportAs = [this](const QString& suggestion, const std::function<std::string()>& content) {
        askToSave(message_, tr("Export the waveform"), suggestion,
                  [content](const std::string& path) { return saveFile(path, content()); });
    };
    const auto draw = [this](QPainter& painter) { canvas_->draw(painter); };
    const auto isShown = [this] { return isVisible(); };
    offerIf(
        this, Command::ExportPng,
        [=, this] { exportAs("waveform.png", [this, draw] { return pngOf(canvas_->viewport()->size(), draw); }); },
        isShown);
    offerIf(
        this, Command::ExportSvg,
        [=, this] {
            exportAs("waveform.svg", [this, draw] {
                return svgOf(canvas_->viewport()->size(), logicalDpiY(), tr("Modbus RTU waveform"), draw);
            });
        },
        isShown);
    QToolButton* exporting = toolMenu(Icon::Export, tr("Export"), [this](QMenu& menu) {
        addCommands(menu, this, {Command::ExportPng, Command::ExportSvg});
    });
    canvas_->setFrameShape(QFrame::NoFrame);
    QVBoxLayout* layout =
        stack({wrappingRow({tr("Baud"), baud_, format_,
                            button(tr("Zoom in"), [this] { canvas_->setZoom(canvas_->zoom() * 2.5); }),
                            button(tr("Zoom out"), [this] { canvas_->setZoom(canvas_->zoom() / 2.5); }),
                            button(tr("Show all"), [this] { canvas_->setZoom(1); }), exporting}),
               message_, canvas_});
    layout->setStretchFactor(canvas_, 1);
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

} // namespace rtulab::ui
