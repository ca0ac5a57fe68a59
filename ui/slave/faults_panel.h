#pragma once

#include "core/model/fault.h"
#include "core/runtime/document.h"
#include "ui/widgets/table_model.h"

#include <QWidget>

class QComboBox;
class QFormLayout;
class QLineEdit;
class QTableView;

namespace rtulab::ui {

class MessageLine;
class DeviceSelection;

/// A row for each kind of fault, ticked while the current device has it.
class FaultsModel final : public TableModel {
public:
    explicit FaultsModel(DeviceSelection& selection);

    /// As it is set, or as it was when it was last switched off.
    Fault faultOf(FaultKind kind) const;
    /// Null while it is off.
    const Fault* active(FaultKind kind) const;
    Result<> set(const Fault& fault, bool on, Document::Merge merge = Document::Merge::No);

    std::function<void(int row)> onTicked = [](int) {};

protected:
    CellView cell(int row, int column) const override;
    void check(int row, int column, bool checked) override;

private:
    DeviceSelection& selection_;
    std::map<FaultKind, Fault> remembered_;
};

class FaultsPanel final : public QWidget {
    Q_OBJECT
public:
    explicit FaultsPanel(DeviceSelection& selection);

private:
    FaultKind chosenKind() const;
    void showFault();
    void applyFault();

    FaultsModel model_;
    QTableView* view_;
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
