// How a register view's values get their types, and become points.
#include "ui/master/registers_page.h"

#include "core/base/errors.h"
#include "core/registers/interpretation.h"
#include "ui/master/range_form.h"
#include "ui/registers/readings_panel.h"
#include "ui/session/context.h"
#include "ui/session/page_id.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/message_line.h"

#include <QComboBox>
#include <QItemSelection>
#include <QItemSelectionModel>
#include <QMenu>
#include <QModelIndex>
#include <algorithm>
#include <set>
#include <span>

namespace rtulab::ui {

void RegistersPage::showAs(const RegisterFormat& format) {
    const std::vector<RegisterModel::Item> before = chosenItems();
    const bool wasSelected = table_->currentRow().has_value();
    edit(tr("choosing a type"), [&](RegisterView& view) {
        for (const Block& run : RegisterModel::runsOf(before))
            view.showAs(run, format);
    });
    if (wasSelected)
        reselect(before);
    if (std::ranges::none_of(chosenItems(),
                             [&](const RegisterModel::Item& item) { return item.value.format == format; }))
        link_.context().message().say(Tone::Warning,
                                      tr("%1 takes %2 registers, and fewer are left in this view from there.")
                                          .arg(qs(format.type.name()))
                                          .arg(format.type.registers()));
}

void RegistersPage::showAsType(ValueType type) {
    const ByteOrder present = type.registers() > 1 ? chosen<ByteOrder>(order_) : ByteOrder::Abcd;
    std::set<ByteOrder> likelier;
    bool fitsAsItIs = false;
    RegisterView trial = view_;
    const std::vector<Block> runs = RegisterModel::runsOf(chosenItems());
    for (const Block& run : runs)
        trial.showAs(run, {type, present});
    for (const PlacedFormat& value : trial.values()) {
        const Point point = trial.pointOf(value);
        const LiveValue live = model_.valueOf(point);
        if (!type.isFloat() || point.type != type || !live.last || numberOf(*live.last) == 0 ||
            std::ranges::none_of(runs, [&](const Block& run) { return run.overlaps(point.block()); }))
            continue;
        if (const auto order = likelierOrder(point, live.words))
            likelier.insert(*order);
        fitsAsItIs = fitsAsItIs || live.remark.empty();
    }
    const ByteOrder order = likelier.size() == 1 && !fitsAsItIs ? *likelier.begin() : present;
    showAs({type, order});
    if (order != present)
        link_.context().message().say(
            Tone::Plain, tr("Shown as %1, since these are no likely numbers as %2. Check that against the manual.")
                             .arg(qs(kOrderNames[order]), qs(kOrderNames[present])));
}

void RegistersPage::setOrder(ByteOrder order) {
    const std::vector<RegisterModel::Item> before = chosenItems();
    const bool wasSelected = table_->currentRow().has_value();
    const bool hasWide = std::ranges::any_of(
        before, [](const RegisterModel::Item& item) { return item.value.format.type.registers() > 1; });
    edit(tr("changing the byte order"), [&](RegisterView& view) {
        if (!wasSelected && view.formats.empty()) {
            view.format.order = order;
            return;
        }
        for (const RegisterModel::Item& item : before)
            if (const RegisterFormat& format = item.value.format; !hasWide || format.type.registers() > 1)
                view.showAs(item.point().block(), {format.type, order, format.hex});
    });
    if (wasSelected)
        reselect(before);
}

void RegistersPage::reselect(const std::vector<RegisterModel::Item>& before) {
    const std::vector<Block> runs = RegisterModel::runsOf(before);
    QItemSelection selection;
    for (const RegisterModel::Item& item : model_.items())
        if (const QModelIndex index = model_.indexOfItem(item);
            index.isValid() &&
            std::ranges::any_of(runs, [&](const Block& run) { return run.overlaps(item.point().block()); }))
            selection.select(index, index);
    if (selection.isEmpty())
        return;
    table_->selectionModel()->setCurrentIndex(selection.first().topLeft(), QItemSelectionModel::NoUpdate);
    table_->selectionModel()->select(selection, QItemSelectionModel::ClearAndSelect);
}

void RegistersPage::addAsPoints() {
    const Context& context = link_.context();
    const std::vector<RegisterModel::Item> items = chosenItems();
    DeviceId target{};
    PointList all;
    const auto added = context.document.editBus(link_.bus().id(), phrase("adding points"), [&](Bus& bus) {
        const auto known = std::ranges::find(bus.devices, view_.slave, &Device::slave);
        Device& device =
            known != bus.devices.end()
                ? *known
                : bus.devices.emplace_back(Device{
                      .name = phrase("Device"), .slave = view_.slave, .polling = {.writeStyle = view_.writeStyle}});
        Points points = *device.points;
        for (const RegisterModel::Item& item : items)
            points.push_back(item.point());
        if (points.size() <= kMaxPoints)
            all = device.points = share(std::move(points));
        target = device.id;
    });
    if (!context.accepts(added.and_then([&] { return all ? Result<>() : fail(errors::kTooManyPoints, kMaxPoints); })))
        return;
    if (link_.session().isViewPolled(view_.id))
        link_.session().setDevicesPolled(true);
    else if (link_.session().isActive())
        link_.session().readDevices();
    std::vector<PointId> ids;
    for (const Point& point : std::span(*all).last(items.size()))
        ids.push_back(point.id);
    context.navigator.showPoints({PageKind::Device, link_.bus().id(), target}, ids);
    context.message().say(
        Tone::Plain,
        tr("Points added: %1. Type a name and press Enter for each; the inspector has their scale and unit.")
            .arg(ids.size()));
}

} // namespace rtulab::ui
