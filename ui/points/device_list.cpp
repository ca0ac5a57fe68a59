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

DeviceList::DeviceList(const QString& name, MessageLine* message, UserFolders folders)
    : folders_(std::move(folders)), message_(message), list_(named(new QListWidget, name)),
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
            select_(static_cast<std::size_t>(index));
    });
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        message_->accepts(switch_(static_cast<std::size_t>(list_->row(item)), item->checkState() == Qt::Checked));
    });
    connect(address_, &QLineEdit::editingFinished, this, [this] {
        if (address_->isModified())
            message_->accepts(parseSlaveId(address_->text().toStdString()).and_then(readdress_));
    });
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

void DeviceList::resizeList(std::size_t count) {
    const QSignalBlocker quiet(list_);
    while (std::cmp_greater(list_->count(), count))
        delete list_->takeItem(list_->count() - 1);
    while (std::cmp_less(list_->count(), count))
        list_->addItem(QString());
    device_->setEnabled(count > 0);
}

void DeviceList::showDevice(std::size_t index, SlaveId id, const std::string& name, bool on) {
    const QSignalBlocker quiet(list_);
    QListWidgetItem* item = list_->item(static_cast<int>(index));
    item->setText(QString("%1  %2").arg(number(id)).arg(qs(printable(name))));
    item->setCheckState(on ? Qt::Checked : Qt::Unchecked);
}

void DeviceList::setCurrent(std::size_t index, std::optional<SlaveId> id) {
    address_->setText(id ? QString::number(number(*id)) : QString());
    address_->setEnabled(id.has_value());
    const QSignalBlocker quiet(list_);
    list_->setCurrentRow(static_cast<int>(index));
}

} // namespace rtulab::ui
