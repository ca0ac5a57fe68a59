#include "ui/slave/missing_panel.h"

#include "core/model/emulation.h"
#include "ui/points/device_selection.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/table_view.h"

namespace rtulab::ui {
namespace {
enum Column { Addresses, Reference, Times, Action };
}

MissingModel::MissingModel(DeviceSelection& selection, QObject* parent)
    : TableModel({tr("Asked for"), tr("Reference"), tr("Times"), QString()}), selection_(selection) {
    setParent(parent);
}

void MissingModel::setMissing(const std::map<Block, std::uint64_t>& missing) {
    if (missing.size() < missing_.size())
        return replaceRows(missing.size(), [&] { missing_.assign(missing.begin(), missing.end()); });
    missing_.assign(missing.begin(), missing.end());
    refreshRows(missing_.size());
}

QWidget* MissingModel::makePanel() {
    QTableView* view = tableView(
        tr("Missing addresses"), this,
        tr("When a master asks this device for addresses that it does not have, they are listed here."), {34, 10, 8});
    connect(view, &QTableView::clicked, this, [this](const QModelIndex& index) {
        if (index.column() == Action)
            add(static_cast<std::size_t>(index.row()), 1);
    });
    connect(view, &QTableView::activated, this,
            [this](const QModelIndex& index) { add(static_cast<std::size_t>(index.row()), 1); });
    return widgetOf(
        padded(column({row({button(tr("Add all"), [this] { add(0, missing_.size()); }), Stretch{}}), view})));
}

CellView MissingModel::cell(int row, int column) const {
    const auto& [block, times] = missing_[static_cast<std::size_t>(row)];
    const QStringList texts{qs(block.text()), qs(referenceText(block.table(), block.first())), QString::number(times),
                            tr("+ Add these addresses")};
    return {texts[column], column == Action ? Tone::Good : Tone::Plain};
}

void MissingModel::add(std::size_t first, std::size_t count) {
    std::ignore = selection_.editCurrent(tr("add addresses"), [&](Device& device) {
        for (const auto& entry : std::span(missing_).subspan(first, count))
            addRange(device.emulation.ranges, entry.first);
    });
}

} // namespace rtulab::ui
