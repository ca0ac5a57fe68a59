#pragma once

#include "core/runtime/live_values.h"
#include "core/runtime/slave_bus.h"
#include "ui/registers/register_model.h"

#include <QWidget>

class QComboBox;
class QLineEdit;

namespace rtulab::ui {

class AddressEdit;
class MessageLine;
class DeviceSelection;

/// Every address that the current device has, of all four tables.
class RawValuesModel final : public RegisterModel {
public:
    RawValuesModel(DeviceSelection& selection, LiveValues& values);
    RegisterRow registerAt(int row) const override;
    /// Without asking for its value.
    Block placeAt(int row) const;

private:
    void showDevice();

    DeviceSelection& selection_;
    LiveValues& values_;
    DeviceId device_{};
    /// A copy, so that rows keep their meaning until the model says otherwise.
    std::vector<std::pair<Table, Address>> places_;
};

/// Adds and removes ranges of the current device, and edits its registers and bits while it answers.
class RawValuesPanel final : public QWidget {
    Q_OBJECT
public:
    RawValuesPanel(DeviceSelection& selection, LiveValues& values, SlaveBus& bus);

private:
    void addTypedRange();
    void removeSelected();
    void fill();
    void paste();
    /// Gives the rows these values, in order.
    void assign(const std::vector<int>& rows, const std::vector<std::string_view>& texts);

    DeviceSelection& selection_;
    SlaveBus& bus_;
    RawValuesModel model_;
    QComboBox* table_;
    AddressEdit* address_;
    QLineEdit* count_;
    QLineEdit* fillValue_;
    QTableView* view_;
    MessageLine* message_;
};

} // namespace rtulab::ui
