#include "ui/points/device_list.h"

#include "core/files/profiles.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QDesktopServices>
#include <QDir>
#include <QListWidget>
#include <QMenu>
#include <QUrl>

namespace rtulab::ui {

DeviceList::DeviceList(const QString& name, DeviceSelection& selection, MessageLine* message, UserFolders folders)
    : selection_(selection), folders_(std::move(folders)), message_(message), list_(named(new QListWidget, name)),
      address_(lineEdit(tr("Slave address"), {}, 4)), device_(menuButton(tr("Device"))) {
    list_->setToolTip(tr("Untick a device to switch it off"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setMinimumHeight(40);
    QPushButton* add = named(menuButton(tr("Add")), tr("Add device"));
    connect(add->menu(), &QMenu::aboutToShow, this, [this, add] { fillAddMenu(add->menu()); });
    setLayout(column({list_, row({tr("Slave address"), address_, Stretch{}}), row({add, device_})}));
    setFixedWidth(fontMetrics().averageCharWidth() * 28);
    connect(list_, &QListWidget::currentRowChanged, this, [this](int index) {
        if (index >= 0)
            selection_.select(selection_.devices()[static_cast<std::size_t>(index)].id);
    });
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        const DeviceId id = selection_.devices()[static_cast<std::size_t>(list_->row(item))].id;
        message_->accepts(selection_.editDevice(
            id, tr("switch a device"), [&](Device& device) { device.enabled = item->checkState() == Qt::Checked; }));
    });
    connect(address_, &QLineEdit::editingFinished, this, [this] {
        if (address_->isModified())
            message_->accepts(parseSlaveId(address_->text().toStdString()).and_then([this](SlaveId slave) {
                return selection_.editCurrent(tr("change an address"),
                                              [slave](Device& device) { device.slave = slave; });
            }));
    });
    connect(&selection_, &DeviceSelection::changed, this, &DeviceList::showDevices);
    showDevices();
}

QMenu* DeviceList::deviceMenu() const {
    return device_->menu();
}

void DeviceList::fillAddMenu(QMenu* menu) {
    menu->clear();
    addImportActions(menu, this, [this](const std::string& name, Points points) {
        emit added(name.empty() ? phrase("Device") : name, share(std::move(points)));
    });
    menu->addAction(tr("Empty device"), this, [this] { emit added(phrase("Device"), share({})); });
    menu->addSeparator();
    for (const std::string& name : profileNames(folders_))
        menu->addAction(tr("Profile: %1").arg(qs(name).replace('&', "&&")), this, [this, name] {
            const auto points = loadProfile(name, folders_);
            points ? emit added(name, share(*points)) : message_->say(points.error());
        });
    menu->addAction(tr("Open the folder for your own profiles"), this, [this] {
        QDir().mkpath(qs(folders_.profiles));
        QDesktopServices::openUrl(QUrl::fromLocalFile(qs(folders_.profiles)));
    });
}

void DeviceList::showDevices() {
    const std::vector<Device>& devices = selection_.devices();
    const QSignalBlocker quiet(list_);
    while (std::cmp_greater(list_->count(), devices.size()))
        delete list_->takeItem(list_->count() - 1);
    while (std::cmp_less(list_->count(), devices.size()))
        list_->addItem(QString());
    for (int index = 0; const Device& device : devices) {
        QListWidgetItem* item = list_->item(index++);
        item->setText(QString("%1  %2").arg(number(device.slave)).arg(qs(printable(device.name))));
        item->setCheckState(device.enabled ? Qt::Checked : Qt::Unchecked);
    }
    list_->setCurrentRow(static_cast<int>(selection_.currentIndex()));

    const Device* current = selection_.current();
    address_->setText(current != nullptr ? QString::number(number(current->slave)) : QString());
    address_->setEnabled(current != nullptr);
    device_->setEnabled(current != nullptr);
}

} // namespace rtulab::ui
