#pragma once

#include "ui/session/context.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"

#include <QString>
#include <map>
#include <vector>

namespace rtulab {
class BusPicture;
}

namespace rtulab::ui {

class BusSession;

class SlaveStatisticsModel final : public TableModel {
    Q_OBJECT

public:
    explicit SlaveStatisticsModel(const BusPicture& picture);

    void refresh();
    SlaveId slaveAt(int row) const { return slaves_[static_cast<std::size_t>(row)].first; }
    CellView cell(int row, int column) const override;

private:
    const BusPicture& picture_;
    std::vector<std::pair<SlaveId, Counters>> slaves_;
};

/// What has been overheard, in the order first heard: the points of the bus's devices, and each address that none of
/// them covers.
class OverheardValuesModel final : public TableModel {
    Q_OBJECT

public:
    enum Column {
        Name,
        ValueColumn,
        Unit,
        Slave,
        Reference,
        AddressColumn,
        Type,
        Order,
        Scale,
        Hex,
        Signed,
        StatusColumn
    };

    OverheardValuesModel(const Context& context, BusSession& session);

    void refresh();
    CellView cell(int row, int column) const override;
    void check(const std::vector<int>& rows, int column, bool checked) override;
    /// Editing a plain address makes it a point of its slave.
    void edit(const std::vector<CellEdit>& edits, EditSource source) override;

protected:
    QString searchText(int row) const override;

private:
    struct Row {
        SlaveId slave;
        Block address;
        /// Null for a plain address.
        const Device* device = nullptr;
        const Point* point = nullptr;
    };

    void followDevices();
    void takeNewValues();
    void restart();

    Context context_;
    BusSession& session_;
    const BusPicture& picture_;
    /// A copy, which the rows point into.
    std::vector<Device> devices_;
    /// For each address that a point covers: the points that start there.
    std::map<std::pair<SlaveId, Block>, std::vector<Row>> covered_;
    std::vector<Row> heard_;
    std::size_t examined_ = 0;
};

} // namespace rtulab::ui
