#pragma once

#include "core/model/device.h"
#include "ui/widgets/form_dialog.h"

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace rtulab::ui {

/// How one device is polled.
class DeviceDialog final : public FormDialog {
    Q_OBJECT
public:
    DeviceDialog(Device device, std::function<Result<>(const Device&)> done, QWidget* parent);

protected:
    Result<> apply() override;

private:
    Device device_;
    std::function<Result<>(const Device&)> done_;
    QLineEdit* name_;
    QLineEdit* interval_;
    QLineEdit* timeout_;
    QLineEdit* gap_;
    QLineEdit* maxRegisters_;
    QCheckBox* acrossGaps_;
    QComboBox* writeStyle_;
};

} // namespace rtulab::ui
