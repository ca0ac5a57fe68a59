#include "ui/slave/slave_dialog.h"

#include "core/protocol/functions/identification.h"
#include "ui/slave/slave_bank.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"

#include "core/base/errors.h"
#include <QCheckBox>
#include <QListWidget>

namespace rtulab::ui {

SlaveDialog::SlaveDialog(SlaveBank& bank, QWidget* parent)
    : FormDialog(tr("Device settings"), tr("Apply"), parent), bank_(bank),
      zeros_(new QCheckBox(tr("Answer unmapped addresses with zeros"))),
      functions_(named(new QListWidget, tr("Supported functions"))) {
    const SlaveDefinition& device = *bank.current();
    auto* form = new QFormLayout;
    name_ = addRow(form, lineEdit(tr("Name"), qs(device.name)));
    for (const std::string& text : device.identity)
        identity_.push_back(addRow(form,
                                   lineEdit(qs(identityObjectName(static_cast<Byte>(identity_.size()))), qs(text)),
                                   tr("For functions 17 (0x11) and 43 (0x2B)")));
    copies_ = addRow(form, lineEdit(tr("Add copies at")), tr("Slave addresses at which to add a copy of this device"));
    copies_->setPlaceholderText(tr("as in 2,10-20"));
    zeros_->setChecked(device.zerosForUnmapped);
    zeros_->setToolTip(tr("Otherwise they get exception 02"));
    form->addRow(zeros_);
    for (const FunctionSpec* spec : allFunctions())
        (new QListWidgetItem(qs(functionTitle(spec->code)), functions_))
            ->setCheckState(device.unsupported.contains(spec->code) ? Qt::Unchecked : Qt::Checked);
    body()->addLayout(row({form, column({heading(functions_->accessibleName()), functions_})}));
    resize(680, 440);
}

Result<> SlaveDialog::apply() {
    SlaveDefinition device = *bank_.current();
    device.name = InputReader::text(name_);
    device.zerosForUnmapped = zeros_->isChecked();
    std::ranges::transform(identity_, device.identity.begin(), InputReader::text);
    for (std::size_t index = 0; index < identity_.size(); ++index)
        if (device.identity[index].size() > kMaxIdentitySize)
            return fail(errors::kIdentityTooLong, identityObjectName(static_cast<Byte>(index)), kMaxIdentitySize);
    device.unsupported.clear();
    for (int index = 0; index < functions_->count(); ++index)
        if (functions_->item(index)->checkState() != Qt::Checked)
            device.unsupported.insert(allFunctions()[static_cast<std::size_t>(index)]->code);
    const auto copies =
        InputReader::text(copies_).empty() ? std::vector<SlaveId>() : parseSlaveList(InputReader::text(copies_));
    return copies.and_then([&](const std::vector<SlaveId>& ids) {
        return bank_.edit(tr("change a device"), [&](SlaveBank::Devices& all) {
            all[bank_.currentIndex()] = device;
            for (const SlaveId id : ids)
                if (id != device.id)
                    all.emplace_back(device).id = id;
        });
    });
}

} // namespace rtulab::ui
