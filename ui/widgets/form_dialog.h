#pragma once

#include "core/base/result.h"

#include <QDialog>
#include <QFormLayout>
#include <QString>
#include <QVBoxLayout>
#include <QWidget>

class QDialogButtonBox;
class QShowEvent;

namespace rtulab::ui {

class MessageLine;

/// A dialog that stays open, saying why, for as long as its input is refused. It opens with the focus in its first
/// field, Enter accepts it, and it deletes itself when closed.
class FormDialog : public QDialog {
public:
    FormDialog(const QString& title, const QString& action, QWidget* parent);
    void accept() override;

protected:
    void showEvent(QShowEvent* event) override;
    virtual Result<> apply() = 0;

    QVBoxLayout* body() const { return body_; }
    /// For a question that Enter alone must not consent to.
    void makeCancelTheDefault();
    MessageLine* message() const { return message_; }
    /// Adds a row that is labelled with the control's accessible name.
    template <class Control>
    static Control* addRow(QFormLayout* form, Control* control, const QString& tip = {}) {
        control->setToolTip(tip);
        form->addRow(control->accessibleName(), control);
        return control;
    }

private:
    QVBoxLayout* body_;
    MessageLine* message_;
    QDialogButtonBox* buttons_;
};

} // namespace rtulab::ui
