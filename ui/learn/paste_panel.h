#pragma once

#include "core/traffic/record.h"

#include <QWidget>

class QPlainTextEdit;

namespace rtulab::ui {

class MessageLine;

/// Takes text from anywhere and finds the frames in it.
class PastePanel final : public QWidget {
    Q_OBJECT
public:
    PastePanel();

    void pasteClipboard();
    void openFile(const std::string& path);

signals:
    void framesFound(const rtulab::Records& frames);

private:
    void show(const std::string& text);
    void read(std::string_view text);

    QPlainTextEdit* text_;
    MessageLine* message_;
};

} // namespace rtulab::ui
