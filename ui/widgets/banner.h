#pragma once

#include "ui/widgets/colours.h"

#include <QWidget>

#include <functional>

class QPushButton;

namespace rtulab::ui {

class MessageLine;

/// A message across the top of the window, with up to two things to do about it. Either button closes it.
class Banner final : public QWidget {
    Q_OBJECT
public:
    struct Choice {
        QString text{};
        std::function<void()> action = [] {};
    };

    Banner();
    void offer(Tone tone, const QString& text, const Choice& first, const Choice& second);
    /// With only a button that closes it.
    void say(Tone tone, const QString& text) { offer(tone, text, {tr("Close")}, {}); }
    /// Hides what say() showed, but not an offer.
    void withdrawMessage() {
        if (choices_[1].text.isEmpty())
            hide();
    }
    /// Hides a plain offer, but not a warning or an error.
    void withdrawSuggestion();

private:
    MessageLine* text_;
    Tone tone_ = Tone::Plain;
    std::array<QPushButton*, 2> buttons_{};
    std::array<Choice, 2> choices_;
};

} // namespace rtulab::ui
