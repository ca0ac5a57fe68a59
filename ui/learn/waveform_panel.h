#pragma once

#include "core/traffic/record.h"

#include <QWidget>

class QComboBox;

namespace rtulab::ui {

class MessageLine;
class WaveformCanvas;

/// The waveform with its line settings, zoom and export.
class WaveformPanel final : public QWidget {
    Q_OBJECT
public:
    WaveformPanel();

    void setFrames(Records frames);
    WaveformCanvas& canvas() const { return *canvas_; }

private:
    void redraw();

    Records frames_;
    QComboBox* baud_;
    QComboBox* format_;
    WaveformCanvas* canvas_;
    MessageLine* message_;
};

} // namespace rtulab::ui
