#pragma once

#include "ui/session/context.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"

#include <QWidget>

namespace rtulab {
class WriteLog;
}

namespace rtulab::ui {

class WritesModel final : public TableModel {
    Q_OBJECT

public:
    explicit WritesModel(const Context& context);

    CellView cell(int row, int column) const override;

private:
    void follow();

    Context context_;
    const WriteLog& log_;
    std::uint64_t dropped_;
    std::size_t held_ = 0;
    Duration clockOffset_;
};

/// Every write on every bus, with its time, its old and new value, and its result.
class WritesPanel final : public QWidget {
    Q_OBJECT

public:
    explicit WritesPanel(const Context& context);

private:
    WritesModel model_;
    bool following_ = true;
};

} // namespace rtulab::ui
