#pragma once

#include "core/model/register_view.h"
#include "ui/table/rows_model.h"

#include <QWidget>
#include <optional>
#include <vector>

class QCheckBox;
class QLabel;

namespace rtulab::ui {

class DataTable;

/// "Try types": some registers as every type in every order, the likely readings first. A click adopts one.
class ReadingsPanel final : public QWidget {
    Q_OBJECT

public:
    ReadingsPanel();

    /// Starts afresh. `others` counts the device's other numbers of several registers.
    void setRegisters(const std::optional<BlockValues>& registers, const RegisterFormat& present, int others);
    /// New values for the same registers; the rows stay where they are.
    void updateValues(const std::optional<BlockValues>& registers);

signals:
    /// `forOthers`: the order is meant for the device's other wide numbers too.
    void adopted(const rtulab::RegisterFormat& format, bool forOthers);

private:
    void showRows();
    void adopt(int row);

    std::optional<BlockValues> registers_;
    RegisterFormat present_;
    int others_ = 0;
    /// Into interpretations(), in the order of the rows.
    std::vector<std::size_t> order_;
    RowsModel model_;
    QLabel* intro_;
    QCheckBox* forOthers_;
    DataTable* table_;
};

} // namespace rtulab::ui
