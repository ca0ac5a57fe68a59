#pragma once

#include "core/runtime/live_values.h"
#include "ui/trend/trend_set.h"
#include "ui/widgets/table_model.h"

namespace rtulab::ui {

class SlaveStatisticsModel final : public TableModel {
    Q_OBJECT
public:
    explicit SlaveStatisticsModel(const BusPicture& picture);
    void refresh();
    SlaveId slaveAt(int row) const { return rows_[static_cast<std::size_t>(row)].first; }

protected:
    CellView cell(int row, int column) const override;

private:
    const BusPicture& picture_;
    std::vector<std::pair<SlaveId, Counters>> rows_;
};

class OverheardValuesModel final : public TableModel {
    Q_OBJECT
public:
    OverheardValuesModel(LiveValues& values, BusId bus, TrendSet& trends);
    void refresh() { refreshRows(picture_.values().size()); }

protected:
    CellView cell(int row, int column) const override;

    void check(int row, int column, bool checked) override;

private:
    LiveValues& values_;
    BusId bus_;
    const BusPicture& picture_;
    TrendSet& trends_;
};

} // namespace rtulab::ui
