#pragma once

#include "core/files/user_folders.h"
#include "core/protocol/address.h"
#include "ui/points/device_collection.h"
#include "ui/points/import_dialog.h"

class QLineEdit;
class QListWidget;
class QPushButton;

namespace rtulab::ui {

/// The devices of a page, each with a tick to switch it on, and the ways to add one.
class DeviceList final : public QWidget {
    Q_OBJECT
public:
    /// Refused edits are explained on the message line.
    DeviceList(const QString& name, MessageLine* message, UserFolders folders);

    /// Shows and edits a collection of any type with an id, a name and `enabled`. Call it once.
    template <class Device>
    void follow(DeviceCollection<Device>& bank) {
        const auto show = [this, &bank] {
            resizeList(bank.devices().size());
            for (std::size_t index = 0; const Device& device : bank.devices())
                showDevice(index++, device.id, device.name, device.enabled);
            setCurrent(bank.currentIndex(),
                       bank.current() != nullptr ? std::optional(bank.current()->id) : std::nullopt);
        };
        connect(&bank, &DeviceSignals::devicesChanged, this, show);
        select_ = [&bank](std::size_t index) { bank.select(index); };
        switch_ = [&bank](std::size_t index, bool on) {
            return bank.edit(tr("switch a device"), [&](std::vector<Device>& all) { all[index].enabled = on; });
        };
        readdress_ = [&bank](SlaveId id) {
            return bank.editCurrent(tr("change an address"), [id](Device& device) { device.id = id; });
        };
        show();
    }

    /// For the page's own actions on the current device.
    QMenu* deviceMenu() const;

signals:

    void added(const std::string& name, const rtulab::PointList& points);

private:
    void fillAddMenu(QMenu* menu);
    void resizeList(std::size_t count);
    void showDevice(std::size_t index, SlaveId id, const std::string& name, bool on);
    void setCurrent(std::size_t index, std::optional<SlaveId> id);

    UserFolders folders_;
    MessageLine* message_;
    QListWidget* list_;
    QLineEdit* address_;
    QPushButton* device_;
    std::function<void(std::size_t)> select_;
    std::function<Result<>(std::size_t, bool)> switch_;
    std::function<Result<>(SlaveId)> readdress_;
};

} // namespace rtulab::ui
