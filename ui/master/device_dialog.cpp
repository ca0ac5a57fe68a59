#include "ui/master/device_dialog.h"

#include "ui/master/quick_read_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/input_reader.h"

#include <QCheckBox>

namespace rtulab::ui {

DeviceDialog::DeviceDialog(PolledDevice device, std::function<Result<>(const PolledDevice&)> done, QWidget* parent)
    : FormDialog(tr("Device settings"), tr("Apply"), parent), device_(std::move(device)), done_(std::move(done)) {
    auto* form = new QFormLayout;
    name_ = addRow(form, lineEdit(tr("Name"), qs(device_.name)));
    interval_ = addRow(form, lineEdit(tr("Poll every (ms)"), millisecondsText(device_.interval)));
    timeout_ = addRow(form, lineEdit(tr("Timeout (ms)"), millisecondsText(device_.timeout)));
    gap_ = addRow(form, lineEdit(tr("Silence before a request (ms)"), millisecondsText(device_.gap)));
    for (QLineEdit* edit : {timeout_, gap_})
        edit->setPlaceholderText(tr("as for the line"));
    most_ = addRow(form, lineEdit(tr("Maximum registers in a request"), QString::number(device_.limits.maxRegisters)));
    writeStyle_ = writeStyleBox();
    writeStyle_->setCurrentIndex(number(device_.writeStyle));
    addRow(form, writeStyle_, writeStyle_->toolTip());
    bridge_ = new QCheckBox(tr("Read across addresses that belong to no point"));
    bridge_->setToolTip(tr("Fewer requests, but many devices refuse them"));
    bridge_->setChecked(device_.limits.readAcrossGaps);
    form->addRow(bridge_);
    body()->addLayout(form);
}

Result<> DeviceDialog::apply() {
    InputReader input;
    device_.name = InputReader::text(name_);
    device_.interval = input.milliseconds(interval_, 0ms, kMaxInterval);
    device_.timeout = input.optionalMilliseconds(timeout_, 1ms, kMaxWait);
    device_.gap = input.optionalMilliseconds(gap_, 0ms, kMaxWait);
    device_.limits = {input.integer(most_, 1, kMaxRegistersRead), bridge_->isChecked()};
    device_.writeStyle = chosen<WriteStyle>(writeStyle_);
    return input.verdict().and_then([this] { return done_(device_); });
}

} // namespace rtulab::ui
