#include "ui/points/points_model.h"

#include "ui/registers/value_status.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/table_view.h"

namespace rtulab::ui {
namespace {

CellView valueCell(const Point& point, const LivePoint& live) {
    const LiveValue& value = live.value;
    CellView view{value.last ? qs(shownWithUnit(point, *value.last)) : "–", !value.usable()      ? Tone::Muted
                                                                            : value.beyondLimits ? Tone::Bad
                                                                                                 : Tone::Plain};
    view.lit = isHighlighted(value);
    if (value.beyondLimits)
        view.text.prepend("⚠ ");
    if (value.last && value.isOutdated())
        view.text = '(' + view.text + ')';
    view.tip = view.text;
    if (live.editable)
        view.editText = value.last ? qs(valueText(*value.last)) : QString();
    return view;
}

CellView statusCell(const LivePoint& live) {
    const QString remark = qs(live.value.remark);
    return remark.isEmpty() || live.value.isOutdated() ? live.status
                                                       : CellView{.text = remark, .tone = Tone::Warning, .tip = remark};
}

} // namespace

PointsModel::PointsModel(Source source)
    : TableModel({tr("Name"), tr("Address"), tr("Ref."), tr("Type"), tr("Raw"), tr("Value"), tr("Status")}),
      source_(std::move(source)) {}

QTableView* PointsModel::makeView(const QString& name, const QString& emptyText) {
    QTableView* view = tableView(name, this, emptyText, {22, 7, 7, 10, 11, 17});
    view->setItemDelegate(new DeliberateEditDelegate(view));
    return view;
}

void PointsModel::setPoints(PointList points, DeviceId device) {
    // An open editor must not come to stand for another address.
    const auto identity = [](const Point& point) { return std::tie(point.id, point.table, point.address); };
    if (std::exchange(device_, device) != device ||
        (points != points_ && !std::ranges::equal(*points, *points_, {}, identity, identity)))
        return replaceRows(points->size(), [&] { points_ = std::move(points); });
    points_ = std::move(points);
    refresh();
}

CellView PointsModel::cell(int row, int column) const {
    const auto index = static_cast<std::size_t>(row);
    const Point& point = (*points_)[index];
    switch (column) {
    case Name:
        return {.text = qs(printable(point.name)),
                .tip = qs(point.name),
                .checked = plots_ && point.type.kind != TypeKind::Text ? std::optional(point.plotted) : std::nullopt};
    case AddressColumn:
        return {QString::number(number(point.address))};
    case Reference:
        return {qs(referenceText(point.table, point.address))};
    case Type:
        return {.text = qs(point.type.name()) +
                        (point.order != ByteOrder::Abcd ? ' ' + qs(kOrderNames[point.order]) : QString()),
                .tip = tr("Shown value = raw × %1 + %2").arg(point.scale).arg(point.offset)};
    case Raw: {
        QStringList words;
        for (const Word word : liveAt(index).value.words)
            words << QString::asprintf(holdsBits(point.table) ? "%X" : "%04X", word);
        return {.text = words.join(' '), .tone = Tone::Muted, .fixedWidth = true, .tip = words.join(' ')};
    }
    case ValueColumn:
        return valueCell(point, liveAt(index));
    default:
        return statusCell(liveAt(index));
    }
}

void PointsModel::edit(int row, int /*column*/, const QString& text) {
    // A copy, since the receiver may replace the list.
    emit valueEdited(Point((*points_)[static_cast<std::size_t>(row)]), text);
}

} // namespace rtulab::ui
