#pragma once

#include "ui/widgets/colours.h"

#include <QString>
#include <QWidget>
#include <array>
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

private:
    MessageLine* text_;

    std::array<QPushButton*, 2> buttons_{};
    std::array<Choice, 2> choices_;
};

} // namespace rtulab::ui
