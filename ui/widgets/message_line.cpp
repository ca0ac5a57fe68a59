#include "ui/widgets/message_line.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QColor>
#include <QPaintEvent>
#include <QPainter>
#include <QPoint>
#include <QRect>
#include <QResizeEvent>
#include <QSizePolicy>
#include <QToolButton>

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

void MessageLine::makeClosable() {
    QToolButton* close = iconButton(Icon::Close, tr("Close the message"), [this] { dismiss(); });
    setContentsMargins(12, 7, close->sizeHint().width() + 8, 7);
    close->setParent(this);
    close_ = close;
}

void MessageLine::resizeEvent(QResizeEvent* event) {
    QLabel::resizeEvent(event);
    if (close_ != nullptr)
        close_->setGeometry({QPoint(width() - close_->sizeHint().width() - 2, 1), close_->sizeHint()});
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
