#include "ui/slave/missing_panel.h"

#include "core/model/emulation.h"
#include "ui/session/device_link.h"
#include "ui/table/data_table.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/tool_row.h"

#include <QString>
#include <QStringList>
#include <span>

namespace rtulab::ui {
namespace {

enum Column { Addresses, Reference, Times, Action };
}

MissingModel::MissingModel(DeviceLink& link, QObject* parent)
    : TableModel({{tr("Asked for")}, {tr("Reference")}, figuresColumn(tr("Times")), {QString()}}), link_(link) {
    setParent(parent);
}

void MissingModel::setMissing(const std::map<Block, std::uint64_t>& missing) {
    // A new entry can push the others down, and a click must not land on another.
    if (missing.size() != missing_.size())
        return replaceRows(missing.size(), [&] { missing_.assign(missing.begin(), missing.end()); });
    missing_.assign(missing.begin(), missing.end());
    refreshRows(missing_.size());
}

QWidget* MissingModel::makePanel() {
    auto* view = new DataTable(tr("Missing addresses"), *this);
    view->setEmptyState(
        tr("When a master asks this device for addresses that it does not have, they are listed here."));
    const auto addRow = [this](int index) { add(static_cast<std::size_t>(index), 1); };
    connect(view, &DataTable::buttonPressed, this, addRow);
    connect(view, &DataTable::rowActivated, this, addRow);
    return widgetOf(
        stack({new ToolRow({button(tr("Add all"), [this] { add(0, missing_.size()); }), Stretch{}}), view}));
}

CellView MissingModel::cell(int row, int column) const {
    const auto& [block, times] = missing_[static_cast<std::size_t>(row)];
    const QStringList texts{qs(block.text()), qs(referenceText(block.table(), block.first())), QString::number(times),
                            tr("Add these addresses")};
    return {.text = texts[column], .kind = column == Action ? CellView::Kind::Button : CellView::Kind::Text};
}

void MissingModel::add(std::size_t first, std::size_t count) {
    std::ignore = link_.edit(tr("adding addresses"), [&](Device& device) {
        for (const auto& entry : std::span(missing_).subspan(first, count))
            addRange(device.emulation.ranges, entry.first);
    });
}

} // namespace rtulab::ui
