#pragma once

#include "core/protocol/layout.h"

#include <QWidget>

class QComboBox;
class QFormLayout;
class QLineEdit;

namespace rtulab::ui {

/// A slave address, a function and that function's fields. The function table drives it, so it covers every function.
class PduForm final : public QWidget {
    Q_OBJECT
public:
    enum class Kind { Request, Reply, Exception };

    PduForm();

    Result<Message> message() const;
    /// `request` tells how many of a reply's bits count. Does not emit edited().
    void setMessage(const Message& message, Side side, ByteView request = {});

signals:
    void edited();
    void submitted();

private:
    std::optional<FunctionCode> function() const;
    Byte functionByte() const;
    void showFields(const Form& values);

    Kind kind_ = Kind::Request;
    QFormLayout* form_;
    QLineEdit* slave_;
    QComboBox* function_;
    QLineEdit* vendorCode_;
    Layout layout_;
    std::vector<std::pair<const FieldSpec*, QLineEdit*>> fields_;
};

} // namespace rtulab::ui
