#include "ui/points/points_model.h"

#include "core/registers/interpretation.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/table_view.h"

namespace rtulab::ui {
namespace {

CellView valueCell(const Point& point, const LivePoint& live) {
    const auto value = live.words.empty() ? std::nullopt : std::optional(readPoint(point, live.words));
    const bool known = value && *value;
    const bool beyond = known && isBeyondLimits(point, **value);
    CellView view{known ? qs(shownWithUnit(point, **value)) : "–", !known || live.outdated ? Tone::Muted
                                                                   : beyond                ? Tone::Bad
                                                                                           : Tone::Plain};
    view.lit = live.lit && !live.outdated;
    if (beyond)
        view.text.prepend("⚠ ");
    if (known && live.outdated)
        view.text = '(' + view.text + ')';
    view.tip = view.text;
    if (live.editable)
        view.editText = known ? qs(valueText(**value)) : QString();
    return view;
}

CellView statusCell(const Point& point, const LivePoint& live) {
    if (live.words.empty() || live.outdated)
        return live.status;
    const auto value = readPoint(point, live.words);
    const auto warning = !value                          ? value.error().message()
                         : isBeyondLimits(point, *value) ? std::optional(phrase("Outside its limits"))
                                                         : orderHint(point, live.words);
    return warning ? CellView{.text = qs(*warning), .tone = Tone::Warning, .tip = qs(*warning)} : live.status;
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

void PointsModel::setPoints(PointList points) {
    const auto samePlace = [](const Point& a, const Point& b) {
        return a.table == b.table && a.address == b.address && a.name == b.name;
    };
    if (points != points_ && !std::ranges::equal(*points, *points_, samePlace))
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
        for (const Word word : liveAt(index).words)
            words << QString::asprintf(holdsBits(point.table) ? "%X" : "%04X", word);
        return {.text = words.join(' '), .tone = Tone::Muted, .fixedWidth = true, .tip = words.join(' ')};
    }
    case ValueColumn:
        return valueCell(point, liveAt(index));
    default:
        return statusCell(point, liveAt(index));
    }
}

void PointsModel::edit(int row, int /*column*/, const QString& text) {
    // A copy, since the receiver may replace the list.
    emit valueEdited(Point((*points_)[static_cast<std::size_t>(row)]), text);
}

} // namespace rtulab::ui
