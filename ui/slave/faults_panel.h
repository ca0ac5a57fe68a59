#pragma once

#include "core/runtime/document.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"

#include <QWidget>
#include <map>
#include <vector>

class QComboBox;
class QFormLayout;
class QLineEdit;

namespace rtulab::ui {

class DataTable;
class DeviceLink;
class MessageLine;

/// A row for each kind of fault, ticked while the device has it.
class FaultsModel final : public TableModel {
public:
    explicit FaultsModel(DeviceLink& link);

    /// As it is set, or as it was when it was last switched off.
    Fault faultOf(FaultKind kind) const;
    /// Null while it is off.
    const Fault* active(FaultKind kind) const;
    Result<> set(const Fault& fault, bool on, Document::Merge merge = Document::Merge::No);

    CellView cell(int row, int column) const override;
    void check(const std::vector<int>& rows, int column, bool checked) override;

private:
    DeviceLink& link_;
    std::map<FaultKind, Fault> remembered_;
};

class FaultsPanel final : public QWidget {
    Q_OBJECT
public:
    explicit FaultsPanel(DeviceLink& link);

private:
    FaultKind chosenKind() const;
    void showFault();
    void applyFault();

    FaultsModel model_;
    DataTable* view_;
    QFormLayout* form_;
    QComboBox* trigger_;
    QLineEdit* amount_;
    QComboBox* function_;
    QLineEdit* addresses_;
    QLineEdit* delay_;
    QLineEdit* code_;
    MessageLine* message_;
};

} // namespace rtulab::ui
