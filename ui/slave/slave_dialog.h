#pragma once

#include "core/slave/slave_definition.h"
#include "ui/widgets/form_dialog.h"

class QCheckBox;
class QLineEdit;
class QListWidget;

namespace rtulab::ui {

class SlaveBank;

/// The current device's name, identity and behaviour, and copies of it at other addresses.
class SlaveDialog final : public FormDialog {
    Q_OBJECT
public:
    SlaveDialog(SlaveBank& bank, QWidget* parent);

protected:
    Result<> apply() override;

private:
    SlaveBank& bank_;
    QLineEdit* name_;
    std::vector<QLineEdit*> identity_;
    QCheckBox* zeros_;
    QLineEdit* copies_;
    QListWidget* functions_;
};

} // namespace rtulab::ui
