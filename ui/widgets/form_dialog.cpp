#include "ui/widgets/form_dialog.h"

#include "ui/widgets/message_line.h"

#include <QDialogButtonBox>
#include <QList>
#include <QShowEvent>
#include <utility>

namespace rtulab::ui {

FormDialog::FormDialog(const QString& title, const QString& action, QWidget* parent)
    : QDialog(parent), body_(new QVBoxLayout), message_(new MessageLine),
      buttons_(new QDialogButtonBox(QDialogButtonBox::Cancel, this)) {
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    // A dialog only learns of a default button that is already inside it.
    buttons_->addButton(action, QDialogButtonBox::AcceptRole)->setDefault(true);
    connect(buttons_, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(body_, 1);
    layout->addWidget(message_);
    layout->addWidget(buttons_);
}

void FormDialog::makeCancelTheDefault() {
    buttons_->button(QDialogButtonBox::Cancel)->setDefault(true);
}

void FormDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    if (event->spontaneous())
        return;
    // The buttons were made before the fields, and so would come first for the Tab key.
    QList<QWidget*> fields;
    for (QWidget* widget = nextInFocusChain(); widget != this; widget = widget->nextInFocusChain())
        if ((widget->focusPolicy() & Qt::TabFocus) != 0 && widget->isVisibleTo(this) && widget->isEnabled() &&
            widget->window() == this && widget->focusProxy() == nullptr && !buttons_->isAncestorOf(widget))
            fields << widget;
    if (fields.isEmpty())
        return;
    QWidget* previous = fields.last();
    for (int index = 0; index < buttons_->layout()->count(); ++index)
        if (QWidget* button = buttons_->layout()->itemAt(index)->widget())
            setTabOrder(std::exchange(previous, button), button);
    fields.first()->setFocus(Qt::TabFocusReason);
}

void FormDialog::accept() {
    if (message_->accepts(apply()))
        QDialog::accept();
    else if (height() < sizeHint().height())
        resize(width(), sizeHint().height());
}

} // namespace rtulab::ui
