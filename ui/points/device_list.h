#pragma once

#include "core/protocol/address.h"
#include "ui/points/import_dialog.h"

class QListWidget;
class QPushButton;
class QVBoxLayout;

namespace rtulab::ui {

/// The devices of a page, each with a tick to switch it on, and the ways to add one.
class DeviceList final : public QWidget {
    Q_OBJECT
public:
    explicit DeviceList(const QString& name);

    /// For any type with an id, a name and `enabled`.
    template <class Device>
    void showDevices(const std::vector<Device>& devices, std::size_t current) {
        resizeList(devices.size());
        for (std::size_t index = 0; index < devices.size(); ++index)
            showDevice(index, devices[index].id, devices[index].name, devices[index].enabled);
        setCurrent(current);
    }
    /// For the page's own actions on the current device.
    QMenu* deviceMenu() const;
    /// Puts a row between the list and its buttons.
    void addRow(QLayout* controls);

signals:
    void selected(std::size_t index);
    void switched(std::size_t index, bool on);
    void added(const std::string& name, const rtulab::PointList& points);
    void failed(const rtulab::Error& error);

private:
    void fillAddMenu(QMenu* menu);
    void resizeList(std::size_t count);
    void showDevice(std::size_t index, SlaveId id, const std::string& name, bool on);
    void setCurrent(std::size_t index);

    QListWidget* list_;
    QPushButton* device_;
    QVBoxLayout* layout_;
};

} // namespace rtulab::ui
