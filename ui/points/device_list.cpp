#include "ui/points/device_list.h"

#include "core/files/profiles.h"
#include "ui/widgets/controls.h"

#include <QDesktopServices>
#include <QDir>
#include <QListWidget>
#include <QMenu>
#include <QUrl>

namespace rtulab::ui {

DeviceList::DeviceList(const QString& name) : list_(named(new QListWidget, name)), device_(menuButton(tr("Device"))) {
    list_->setToolTip(tr("Untick a device to switch it off"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setMinimumHeight(40);
    QPushButton* add = named(menuButton(tr("Add")), tr("Add device"));
    connect(add->menu(), &QMenu::aboutToShow, this, [this, add] { fillAddMenu(add->menu()); });
    setLayout(layout_ = column({list_, row({add, device_})}));
    setFixedWidth(fontMetrics().averageCharWidth() * 28);
    connect(list_, &QListWidget::currentRowChanged, this, [this](int index) {
        if (index >= 0)
            emit selected(static_cast<std::size_t>(index));
    });
    connect(list_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        emit switched(static_cast<std::size_t>(list_->row(item)), item->checkState() == Qt::Checked);
    });
}

QMenu* DeviceList::deviceMenu() const {
    return device_->menu();
}

void DeviceList::addRow(QLayout* controls) {
    layout_->insertLayout(1, controls);
}

void DeviceList::fillAddMenu(QMenu* menu) {
    menu->clear();
    addImportActions(menu, this, [this](const std::string& name, Points points) {
        emit added(name.empty() ? phrase("Device") : name, share(std::move(points)));
    });
    menu->addAction(tr("Empty device"), this, [this] { emit added(phrase("Device"), share({})); });
    menu->addSeparator();
    for (const std::string& name : profileNames())
        menu->addAction(tr("Profile: %1").arg(qs(name).replace('&', "&&")), this, [this, name] {
            const auto points = loadProfile(name);
            points ? emit added(name, share(*points)) : emit failed(points.error());
        });
    menu->addAction(tr("Open the folder for your own profiles"), this, [] {
        QDir().mkpath(qs(profileFolder()));
        QDesktopServices::openUrl(QUrl::fromLocalFile(qs(profileFolder())));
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

void DeviceList::setCurrent(std::size_t index) {
    const QSignalBlocker quiet(list_);
    list_->setCurrentRow(static_cast<int>(index));
}

} // namespace rtulab::ui
