#pragma once

#include "ui/registers/register_model.h"

#include <QWidget>

class QComboBox;
class QLineEdit;

namespace rtulab::ui {

class AddressEdit;
class MessageLine;
class SlaveBank;

/// Every address that the current device has, of all four tables.
class RawValuesModel final : public RegisterModel {
public:
    explicit RawValuesModel(SlaveBank& bank);
    RegisterRow registerAt(int row) const override;

private:
    SlaveBank& bank_;
    /// A copy, so that rows keep their meaning until the model says otherwise.
    std::vector<std::pair<Table, Address>> places_;
};

/// Adds and removes ranges of the current device, and edits its registers and bits while it answers.
class RawValuesPanel final : public QWidget {
    Q_OBJECT
public:
    explicit RawValuesPanel(SlaveBank& bank);

private:
    void addTypedRange();
    void removeSelected();
    void fill();
    void paste();
    /// Gives the rows these values, in order.
    void assign(const std::vector<int>& rows, const std::vector<std::string_view>& texts);

    SlaveBank& bank_;
    RawValuesModel model_;
    QComboBox* table_;
    AddressEdit* address_;
    QLineEdit* count_;
    QLineEdit* fillValue_;
    QTableView* view_;
    MessageLine* message_;
};

/// As in "read 12×, written 1×".
QString usageText(std::uint32_t reads, std::uint32_t writes);

} // namespace rtulab::ui
