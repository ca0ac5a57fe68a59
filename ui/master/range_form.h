#pragma once

#include "core/model/register_view.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QLineEdit;

namespace rtulab::ui {

class AddressEdit;
class BusSession;
class MessageLine;

/// Which registers a view reads, and how often. It hands a range over only once it is whole and has been confirmed, so
/// polling never asks for something half typed.
class RangeForm final : public QWidget {
    Q_OBJECT

public:
    explicit RangeForm(BusSession& session);

    void setView(const RegisterView& view);
    /// The view with what is typed.
    Result<RegisterView> typed() const;

signals:
    /// By Enter, by leaving a field, or by a choice in a list.
    void finished();
    void returnPressed();

private:
    void showBytes();

    BusSession& session_;
    RegisterView view_;
    QLineEdit* slave_;
    QComboBox* function_;
    AddressEdit* address_;
    QLineEdit* count_;
    QLineEdit* interval_;
    QLabel* preview_;
    MessageLine* message_;
};

} // namespace rtulab::ui
