#include "ui/slave/slave_page.h"

#include "ui/slave/raw_values_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/message_line.h"

#include <QListWidget>
#include <QMenu>
#include <QTabWidget>

namespace rtulab::ui {

SlavePage::SlavePage()
    : list_(named(new QListWidget, tr("Emulated devices"))), address_(lineEdit(tr("Slave address"), {}, 4)),
      tabs_(named(new QTabWidget, tr("Device's views"))), message_(new MessageLine) {
    tabs_->addTab(new RawValuesPanel(bank_), tr("Registers"));
    assemble(bank_.session(), BusRole::Slave, widgetOf(column({message_, row({makeDeviceList(), tabs_})})));
    connect(&bank_, &SlaveBank::devicesChanged, this, &SlavePage::showDevices);
    connect(address_, &QLineEdit::editingFinished, this, &SlavePage::applyAddress);
    bank_.replaceAll({{.name = phrase("Device")}});
}

QWidget* SlavePage::makeDeviceList() {
    list_->setToolTip(tr("Untick a device to switch it off"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(list_, &QListWidget::currentRowChanged, this, [this](int index) {
        if (index >= 0)
            bank_.select(static_cast<std::size_t>(index));
    });
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        const auto index = static_cast<std::size_t>(list_->row(item));
        SlaveDefinition device = bank_.devices()[index];
        device.enabled = item->checkState() == Qt::Checked;
        message_->accepts(bank_.update(index, std::move(device)));
    });

    QPushButton* add = named(menuButton(tr("Add")), tr("Add device"));
    add->menu()->addAction(tr("Empty device"), this,
                           [this] { message_->accepts(bank_.add({.name = phrase("Device")})); });
    QPushButton* remove = button(tr("Remove"), [this] {
        if (bank_.current() != nullptr)
            confirm(this, tr("Remove slave %1 with all its values?").arg(number(bank_.current()->id)), tr("Remove"),
                    [this] { bank_.remove(bank_.currentIndex()); });
    });
    QWidget* side = widgetOf(column(
        {list_, row({tr("Slave address"), address_, Stretch{}}), row({add, named(remove, tr("Remove device"))})}));
    side->setFixedWidth(fontMetrics().averageCharWidth() * 30);
    return side;
}

void SlavePage::showDevices() {
    const QSignalBlocker quiet(list_);
    const auto count = static_cast<int>(bank_.devices().size());
    while (list_->count() > count)
        delete list_->takeItem(count);
    for (int index = 0; index < count; ++index) {
        const SlaveDefinition& device = bank_.devices()[static_cast<std::size_t>(index)];
        QListWidgetItem* item = index < list_->count() ? list_->item(index) : new QListWidgetItem(list_);
        item->setText(QString("%1  %2").arg(number(device.id)).arg(qs(printable(device.name))));
        item->setCheckState(device.enabled ? Qt::Checked : Qt::Unchecked);
    }
    list_->setCurrentRow(static_cast<int>(bank_.currentIndex()));
    const SlaveDefinition* current = bank_.current();
    address_->setText(current != nullptr ? QString::number(number(current->id)) : QString());
    address_->setEnabled(current != nullptr);
    tabs_->setEnabled(current != nullptr);
}

void SlavePage::applyAddress() {
    if (address_->isModified())
        message_->accepts(parseSlaveId(InputReader::text(address_)).and_then([this](SlaveId id) {
            return bank_.change([id](SlaveDefinition& device) { device.id = id; });
        }));
}

} // namespace rtulab::ui
