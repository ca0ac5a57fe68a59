#pragma once

#include "core/traffic/record.h"
#include "ui/widgets/pdu_form.h"

class QListWidget;
class QSplitter;
class QTabWidget;

namespace rtulab {
struct Lesson;
}

namespace rtulab::ui {

class CrcMismatchPanel;
class CrcStepper;
class FrameBuilder;
class Inspector;
class MasterLink;
class MessageLine;
class PastePanel;
class WaveformPanel;

/// A list of frames, and every view of the chosen one.
class LearnPage final : public QWidget {
    Q_OBJECT
public:
    /// `master` gives the bus that frames are sent on, or null if there is none.
    explicit LearnPage(std::function<MasterLink*()> master);

    QSplitter* splitter() const { return splitter_; }

    /// With its request before it, if it has one.
    void open(const Record& record);
    void openTextFile(const std::string& path);

private:
    QWidget* makeSide();
    void startLesson(const Lesson& lesson);
    void setFrames(Records frames, std::size_t current);
    void select(std::size_t index);
    void replaceCurrent(const Bytes& frame, Side side);
    void switchKind(PduForm::Kind kind);
    void send();
    /// The index of the current frame's request, or its own.
    std::size_t exchangeStart() const;

    std::function<MasterLink*()> master_;
    QSplitter* splitter_ = nullptr;
    Records frames_;
    std::size_t current_ = 0;
    QComboBox* lessons_;
    MessageLine* lessonText_;
    FrameBuilder* builder_;
    QListWidget* list_;
    Inspector* inspector_;
    QTabWidget* tabs_;
    WaveformPanel* waveform_;
    CrcStepper* stepper_;
    CrcMismatchPanel* mismatch_;
    PastePanel* paste_;
};

} // namespace rtulab::ui
