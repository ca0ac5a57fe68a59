#pragma once

#include "ui/widgets/form_dialog.h"

#include <QWidget>
#include <vector>

class QCheckBox;
class QLineEdit;
class QListWidget;

namespace rtulab::ui {

class DeviceLink;

/// A device's name, identity and behaviour, and copies of it at other addresses.
class SlaveDialog final : public FormDialog {
    Q_OBJECT
public:
    SlaveDialog(DeviceLink& link, QWidget* parent);

protected:
    Result<> apply() override;

private:
    DeviceLink& link_;
    QLineEdit* name_;
    std::vector<QLineEdit*> identity_;
    QCheckBox* zeros_;
    QLineEdit* copies_;
    QListWidget* functions_;
};

} // namespace rtulab::ui
