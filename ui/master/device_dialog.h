#pragma once

#include "core/master/device_polling.h"
#include "ui/widgets/form_dialog.h"

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace rtulab::ui {

/// How one device is polled.
class DeviceDialog final : public FormDialog {
    Q_OBJECT
public:
    DeviceDialog(PolledDevice device, std::function<Result<>(const PolledDevice&)> done, QWidget* parent);

protected:
    Result<> apply() override;

private:
    PolledDevice device_;
    std::function<Result<>(const PolledDevice&)> done_;
    QLineEdit* name_;
    QLineEdit* interval_;
    QLineEdit* timeout_;
    QLineEdit* gap_;
    QLineEdit* most_;
    QCheckBox* bridge_;
    QComboBox* writeStyle_;
};

} // namespace rtulab::ui
