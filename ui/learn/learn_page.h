#pragma once

#include "core/learn/lessons.h"
#include "core/learn/sandbox.h"
#include "ui/session/context.h"
#include "ui/session/page.h"
#include "ui/widgets/pdu_form.h"

#include <QWidget>

class QComboBox;
class QListWidget;
class QMenu;
class QSplitter;
class QTabWidget;
class QToolButton;

namespace rtulab::ui {

class BusSession;
class ByteTiles;
class CrcMismatchPanel;
class CrcStepper;
class FrameBuilder;
class Inspector;
class MessageLine;
class PastePanel;
class WaveformPanel;

/// A list of frames, and every view of the chosen one.
class LearnPage final : public Page {
    Q_OBJECT
public:
    explicit LearnPage(Context context);

    void setPresenting(bool presenting) override;
    /// With its request before it, if it has one.
    void open(const Record& record);

private:
    QWidget* makeSide();
    QWidget* makeLessonRow();
    void offerCommands();
    void setZoom(double zoom);
    void startLesson(const Lesson& lesson);
    void setFrames(Records frames, std::size_t current);
    void select(std::size_t index);
    void replaceCurrent(const Bytes& frame, Side side, Encoding encoding);
    void switchKind(PduForm::Kind kind);
    void askSandbox();
    void listBuses(QMenu& menu, bool sendable);
    void sendOn(BusSession& session);
    /// The index of the current frame's request, or its own.
    std::size_t exchangeStart() const;

    Context context_;
    Sandbox sandbox_;
    double zoom_ = 1;
    Records frames_;
    std::size_t current_ = 0;
    QComboBox* lessons_;
    MessageLine* lessonText_;
    FrameBuilder* builder_;
    QListWidget* list_;
    QWidget* side_ = nullptr;
    QToolButton* builderToggle_ = nullptr;
    QSplitter* splitter_ = nullptr;
    ByteTiles* tiles_;
    Inspector* inspector_;
    QTabWidget* tabs_;
    WaveformPanel* waveform_;
    CrcStepper* stepper_;
    CrcMismatchPanel* mismatch_;
    PastePanel* paste_;
};

} // namespace rtulab::ui
