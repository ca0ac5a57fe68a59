#include "ui/learn/paste_panel.h"

#include "core/files/paste/paste_reader.h"
#include "core/files/text_file.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QApplication>
#include <QClipboard>
#include <QMimeData>
#include <QPlainTextEdit>

namespace rtulab::ui {
namespace {

constexpr std::size_t kMaxFramesListed = 10'000;
/// A text editor takes seconds to lay out megabytes, so longer texts are read without being shown.
constexpr std::size_t kMaxShown = 100'000;

class PasteEdit final : public QPlainTextEdit {
public:
    std::function<void(const std::string&)> takeLongText;

protected:
    void insertFromMimeData(const QMimeData* source) override {
        if (std::cmp_greater(source->text().size(), kMaxShown))
            takeLongText(source->text().toStdString());
        else
            QPlainTextEdit::insertFromMimeData(source);
    }
};

} // namespace

PastePanel::PastePanel() : message_(new MessageLine) {
    auto* edit = named(new PasteEdit, tr("Pasted text"));
    edit->takeLongText = [this](const std::string& text) { show(text); };
    text_ = edit;
    text_->setFont(fixedFont());
    text_->setTabChangesFocus(true);
    text_->setPlaceholderText(
        tr("Paste frames from a log, code, a manual or a web page. Times, counters and other text may stay in."));
    QPushButton* open = button(tr("Open a text file…"), [this] {
        askOpenPath(this, tr("Open a log"), tr("Text (*.txt *.log)"),
                    [this](const std::string& path) { openFile(path); });
    });
    QVBoxLayout* layout =
        column({row({button(tr("Paste from the clipboard"), [this] { pasteClipboard(); }), open, Stretch{}}), text_,
                message_});
    layout->setContentsMargins(6, 6, 6, 6);
    setLayout(layout);
    connect(text_, &QPlainTextEdit::textChanged, this,
            [this] { text_->document()->isEmpty() ? message_->dismiss() : read(text_->toPlainText().toStdString()); });
}

void PastePanel::pasteClipboard() {
    show(QApplication::clipboard()->text().toStdString());
}

void PastePanel::openFile(const std::string& path) {
    const auto decoded = readTextFile(path);
    if (message_->accepts(decoded))
        show(decoded->text);
}

void PastePanel::show(const std::string& text) {
    {
        const QSignalBlocker quiet(text_);
        text_->setPlainText(text.size() <= kMaxShown ? qs(text) : QString());
    }
    read(text);
}

void PastePanel::read(std::string_view text) {
    Records frames;
    std::size_t count = 0;
    std::size_t damaged = 0;
    const auto result = readPaste(text, [&](Record record) {
        damaged += record.isIntact() ? 0U : 1U;
        if (++count <= kMaxFramesListed)
            frames.push_back(std::move(record));
    });
    if (!message_->accepts(result))
        return;
    QString summary = tr("Frames found: %L1, of which damaged: %L2.").arg(count).arg(damaged);
    if (count > frames.size())
        summary += ' ' + tr("The first %L1 are listed; rtulab-cli decode shows all.").arg(frames.size());
    message_->say(damaged > 0 ? Tone::Warning : Tone::Good, summary);
    emit framesFound(frames);
}

} // namespace rtulab::ui
