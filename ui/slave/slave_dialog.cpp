#include "ui/slave/slave_dialog.h"

#include "core/base/errors.h"
#include "core/protocol/functions/identification.h"
#include "ui/session/context.h"
#include "ui/session/device_link.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QListWidgetItem>
#include <algorithm>
#include <string>

namespace rtulab::ui {

SlaveDialog::SlaveDialog(DeviceLink& link, QWidget* parent)
    : FormDialog(tr("Device settings"), tr("Apply"), parent), link_(link),
      zeros_(new QCheckBox(tr("Answer unmapped addresses with zeros"))),
      functions_(named(new QListWidget, tr("Supported functions"))) {
    const Device& device = link.device();
    auto* form = new QFormLayout;
    name_ = addRow(form, lineEdit(tr("Name"), qs(device.name)));
    for (const std::string& text : device.emulation.identity)
        identity_.push_back(addRow(form,
                                   lineEdit(qs(identityObjectName(static_cast<Byte>(identity_.size()))), qs(text)),
                                   tr("For functions 17 (0x11) and 43 (0x2B)")));
    copies_ = addRow(form, lineEdit(tr("Add copies at")), tr("Slave addresses at which to add a copy of this device"));
    copies_->setPlaceholderText(tr("as in 2,10-20"));
    zeros_->setChecked(device.emulation.zerosForUnmapped);
    zeros_->setToolTip(tr("Otherwise they get exception 02"));
    form->addRow(zeros_);
    for (const FunctionSpec* spec : allFunctions())
        (new QListWidgetItem(qs(functionTitle(spec->code)), functions_))
            ->setCheckState(device.emulation.unsupported.contains(spec->code) ? Qt::Unchecked : Qt::Checked);
    body()->addLayout(row({form, column({heading(functions_->accessibleName()), functions_})}));
    resize(680, 440);
}

Result<> SlaveDialog::apply() {
    Device device = link_.device();
    device.name = InputReader::text(name_);
    device.emulation.zerosForUnmapped = zeros_->isChecked();
    std::ranges::transform(identity_, device.emulation.identity.begin(), InputReader::text);
    for (std::size_t index = 0; index < identity_.size(); ++index)
        if (device.emulation.identity[index].size() > kMaxIdentitySize)
            return fail(errors::kIdentityTooLong, identityObjectName(static_cast<Byte>(index)), kMaxIdentitySize);
    device.emulation.unsupported.clear();
    for (int index = 0; index < functions_->count(); ++index)
        if (functions_->item(index)->checkState() != Qt::Checked)
            device.emulation.unsupported.insert(allFunctions()[static_cast<std::size_t>(index)]->code);
    const auto copies =
        InputReader::text(copies_).empty() ? std::vector<SlaveId>() : parseSlaveList(InputReader::text(copies_));
    return copies.and_then([&](const std::vector<SlaveId>& ids) {
        return link_.context().document.editBus(link_.session().bus().id(), phrase("changing a device"), [&](Bus& bus) {
            *std::ranges::find(bus.devices, device.id, &Device::id) = device;
            for (const SlaveId slave : ids)
                if (slave != device.slave)
                    bus.devices.emplace_back(device).slave = slave;
        });
    });
}

} // namespace rtulab::ui
