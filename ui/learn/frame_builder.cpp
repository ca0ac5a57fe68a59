#include "ui/learn/frame_builder.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/framing/rtu.h"
#include "core/learn/frame_export.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QLayout>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QString>
#include <QVBoxLayout>

namespace rtulab::ui {

FrameBuilder::FrameBuilder()
    : kind_(comboBox(tr("Kind of frame"), {tr("Request"), tr("Reply"), tr("Exception")})), form_(new PduForm),
      bytes_(lineEdit(tr("Frame bytes"))), message_(new MessageLine) {
    bytes_->setFont(fixedFont());
    QVBoxLayout* layout = column({row({heading(tr("Build a frame")), Stretch{}, kind_}), form_,
                                  row({tr("Bytes"), bytes_}), makeActions(), message_});
    layout->setSpacing(4);
    setLayout(layout);
    connect(form_, &PduForm::edited, this, &FrameBuilder::handleFields);
    connect(bytes_, &QLineEdit::textEdited, this, &FrameBuilder::handleBytes);
    connect(kind_, &QComboBox::activated, this, [this] { emit kindChosen(chosen<PduForm::Kind>(kind_)); });
}

QLayout* FrameBuilder::makeActions() {
    const auto changing = [this](const QString& text, const std::function<void(Bytes&)>& edit) {
        return button(text, [this, edit] { change(edit); });
    };
    QPushButton* flip = changing(tr("Flip a bit"), [this](Bytes& frame) {
        frame[std::min(flipOffset_, frame.size() - 1)] ^= lowByte(1U << random_.below(8));
    });
    flip->setToolTip(tr("In the selected field"));
    QPushButton* swap = changing(tr("Swap the CRC"), [](Bytes& frame) {
        if (frame.size() >= kMinFrameSize)
            std::swap(frame[frame.size() - 2], frame.back());
    });
    QPushButton* cut =
        changing(tr("Cut it short"), [](Bytes& frame) { frame.resize(std::max<std::size_t>(frame.size(), 4) - 3); });
    QPushButton* fixCrc = changing(tr("Fix the CRC"), [this](Bytes& frame) {
        if (const auto meant = record_.message())
            frame = rtuFrame(*meant);
    });

    QPushButton* copy = menuButton(tr("Copy as"));
    for (const auto& [title, format] :
         {std::pair(tr("Hex"), &toHex), {tr("C array"), &asCArray}, {tr("Python bytes"), &asPythonBytes}})
        copy->menu()->addAction(title, this,
                                [this, as = format] { QApplication::clipboard()->setText(qs(as(record_.bytes))); });
    send_ = button(tr("Send"), [this] { emit sendRequested(); });
    setAccent(send_);
    send_->setToolTip(tr("The sandbox slave answers it. It needs no connection, and is no part of your workspace."));
    QPushButton* live = menuButton(tr("Send on a bus"));
    live->setToolTip(tr("Sends these very bytes to real devices, on a master bus that is connected"));
    connect(live->menu(), &QMenu::aboutToShow, this, [this, live] {
        live->menu()->clear();
        emit busesWanted(*live->menu(), send_->isEnabled());
    });
    return column({row({flip, swap, cut}), row({fixCrc, copy}), row({send_, live})});
}

void FrameBuilder::setRecord(const Record& record) {
    record_ = record;
    message_->dismiss();
    const bool refuses = record.bytes.size() > 1 && marksException(record.bytes[1]);
    kind_->setCurrentIndex(record.side == Side::Request ? 0 : refuses ? 2 : 1);
    send_->setEnabled(record.side == Side::Request);
    if (source_ != bytes_) {
        bytes_->setText(qs(toHex(record.bytes)));
        bytes_->setCursorPosition(0);
    }
    if (const auto message = record.message(); message && source_ != form_)
        form_->setMessage(*message, record.side, record.requestPdu());
}

void FrameBuilder::handleFields() {
    const auto message = form_->message();
    send_->setEnabled(false);
    if (!message_->accepts(message))
        return;
    source_ = form_;
    emit built(rtuFrame(*message), record_.side);
    source_ = nullptr;
}

void FrameBuilder::handleBytes() {
    auto frame = parseHexBytes(bytes_->text().toStdString());
    if (frame && (frame->empty() || frame->size() > kMaxFrameSize))
        frame = fail(errors::kFrameTooLong, kMaxFrameSize, frame->size());
    send_->setEnabled(false);
    if (!message_->accepts(frame))
        return;
    const Side other = record_.side == Side::Request ? Side::Reply : Side::Request;
    const bool onlyOtherFits = isIntactRtu(*frame) && predictedFrameSize(*frame, other) == frame->size() &&
                               predictedFrameSize(*frame, record_.side) != frame->size();
    source_ = bytes_;
    emit built(*frame, onlyOtherFits ? other : record_.side);
    source_ = nullptr;
}

void FrameBuilder::change(const std::function<void(Bytes&)>& edit) {
    Bytes frame = record_.bytes;
    edit(frame);
    emit built(frame, record_.side);
}

} // namespace rtulab::ui
