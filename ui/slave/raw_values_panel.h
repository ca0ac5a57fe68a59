#pragma once

#include "ui/registers/register_model.h"
#include "ui/registers/typed_values.h"
#include "ui/table/cell_view.h"

#include <QWidget>

class QComboBox;
class QLineEdit;
class QShowEvent;

namespace rtulab {
class SlaveBus;
}

namespace rtulab::ui {

class AddressEdit;
class DataTable;
class DeviceLink;

/// Adds and removes the plain ranges of an emulated device, and edits all of its registers and bits while it answers.
class RawValuesPanel final : public QWidget {
    Q_OBJECT

public:
    RawValuesPanel(DeviceLink& link, SlaveBus& bus);

signals:
    void valuesEdited(const rtulab::ui::TypedValues& values, rtulab::ui::EditSource source);

protected:
    void showEvent(QShowEvent* /*event*/) override { showDevice(); }

private:
    void showDevice();
    void addTypedRange();
    void removeSelected();

    DeviceLink& link_;
    RegisterModel model_;
    RegisterLayout layout_ = RegisterLayout::List;
    QComboBox* table_;
    AddressEdit* address_;
    QLineEdit* count_;
    DataTable* view_;
};

} // namespace rtulab::ui
