#include "ui/widgets/form_dialog.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/message_line.h"

#include <QDialogButtonBox>

namespace rtulab::ui {

FormDialog::FormDialog(const QString& title, const QString& action, QWidget* parent)
    : QDialog(parent), body_(new QVBoxLayout), message_(new MessageLine) {
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(action, QDialogButtonBox::AcceptRole)->setDefault(true);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(body_, 1);
    layout->addWidget(message_);
    layout->addWidget(buttons);
}

void FormDialog::accept() {
    if (message_->accepts(apply()))
        QDialog::accept();
    else if (height() < sizeHint().height())
        resize(width(), sizeHint().height());
}

} // namespace rtulab::ui
