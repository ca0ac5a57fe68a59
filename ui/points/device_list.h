#pragma once

#include "core/files/user_folders.h"
#include "core/protocol/address.h"
#include "ui/points/device_selection.h"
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
    DeviceList(const QString& name, DeviceSelection& selection, MessageLine* message, UserFolders folders);

    /// For the page's own actions on the current device.
    QMenu* deviceMenu() const;

signals:

    void added(const std::string& name, const rtulab::PointList& points);

private:
    void fillAddMenu(QMenu* menu);
    void showDevices();

    DeviceSelection& selection_;
    UserFolders folders_;
    MessageLine* message_;
    QListWidget* list_;
    QLineEdit* address_;
    QPushButton* device_;
};

} // namespace rtulab::ui
