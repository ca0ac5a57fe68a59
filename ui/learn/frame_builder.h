#pragma once

#include "core/base/random.h"
#include "core/traffic/record.h"
#include "ui/widgets/pdu_form.h"

#include <QWidget>
#include <functional>

class QComboBox;
class QLayout;
class QLineEdit;
class QMenu;

namespace rtulab::ui {

class MessageLine;

/// A frame as fields and as bytes, each following the other, with ways to break it.
class FrameBuilder final : public QWidget {
    Q_OBJECT
public:
    FrameBuilder();

    /// Does not emit built().
    void setRecord(const Record& record);
    /// The byte in which "Flip a bit" flips one.
    void setFlipOffset(std::size_t offset) { flipOffset_ = offset; }
    MessageLine* message() const { return message_; }

signals:
    void built(const rtulab::Bytes& frame, rtulab::Side side);
    void kindChosen(rtulab::ui::PduForm::Kind kind);
    void sendRequested();
    /// The menu is to be given an item for each bus that the frame could be sent on.
    void busesWanted(QMenu& menu, bool sendable);

private:
    QLayout* makeActions();

    void handleFields();
    void handleBytes();
    void change(const std::function<void(Bytes&)>& edit);

    Record record_;
    std::size_t flipOffset_ = 0;
    Random random_;
    QComboBox* kind_;
    PduForm* form_;
    QLineEdit* bytes_;
    QWidget* send_ = nullptr;
    MessageLine* message_;
    /// The control that the user is typing in must not be rewritten under their hands.
    const QWidget* source_ = nullptr;
};

} // namespace rtulab::ui
