#include "ui/widgets/message_line.h"

#include "ui/widgets/controls.h"

#include <QPainter>

namespace rtulab::ui {

MessageLine::MessageLine() {
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setMinimumWidth(1);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    setContentsMargins(10, 3, 6, 3);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    hide();
}

void MessageLine::say(Tone tone, const QString& text) {
    if (tone == tone_ && text == this->text())
        return;
    tone_ = tone;
    setText(text);
    setHidden(text.isEmpty());
    update();
}

void MessageLine::say(const Error& error) {
    say(Tone::Bad, qs(error.message()));
}

void MessageLine::paintEvent(QPaintEvent* event) {
    const QColor colour = tone_ == Tone::Plain ? roleColour(FieldRole::Slave) : toneColour(tone_);
    QPainter painter(this);
    painter.fillRect(rect(), tint(colour));
    painter.fillRect(QRect(0, 0, 3, height()), colour);
    painter.end();
    QLabel::paintEvent(event);
}

} // namespace rtulab::ui
