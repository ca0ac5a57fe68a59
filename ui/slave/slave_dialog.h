#pragma once

#include "core/model/emulation.h"
#include "ui/widgets/form_dialog.h"

class QCheckBox;
class QLineEdit;
class QListWidget;

namespace rtulab::ui {

class DeviceSelection;

/// The current device's name, identity and behaviour, and copies of it at other addresses.
class SlaveDialog final : public FormDialog {
    Q_OBJECT
public:
    SlaveDialog(DeviceSelection& selection, QWidget* parent);

protected:
    Result<> apply() override;

private:
    DeviceSelection& selection_;
    QLineEdit* name_;
    std::vector<QLineEdit*> identity_;
    QCheckBox* zeros_;
    QLineEdit* copies_;
    QListWidget* functions_;
};

} // namespace rtulab::ui
