#include "ui/points/points_panel.h"

#include "core/registers/generator.h"
#include "ui/points/import_dialog.h"
#include "ui/points/interpret_dialog.h"
#include "ui/points/map_saving.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/table_view.h"

#include <QMenu>
#include <QShortcut>

namespace rtulab::ui {

PointsPanel::PointsPanel(PointUse use, PointsModel::Source source)
    : use_(use), model_(std::move(source)),
      view_(model_.makeView(tr("Points"),
                            tr("No points yet. Import the device's register map under Map, or add a point."))),
      message_(new MessageLine), add_(button(tr("Add point…"), [this] { addPoint(); })) {
    QPushButton* map = menuButton(tr("Map"));
    addImportActions(map->menu(), this,
                     [this](const std::string& /*name*/, Points points) { append(std::move(points), tr("import")); });
    map->menu()->addAction(tr("Export…"), this, [this] { askToSaveMap(message_, share(model_.points())); });
    toolbar_ = row({Stretch{}, add_, named(button(tr("Edit…"), [this] { editPoint(); }), tr("Edit point")),
                    button(tr("Try types…"), [this] { interpret(); }),
                    named(button(tr("Remove"), [this] { removePoints(); }), tr("Remove points")), map});
    // Below the table, so that a message does not move the rows under the pointer.
    setLayout(column({toolbar_, view_, message_}));
    connect(view_, &QTableView::activated, this, [this](const QModelIndex& index) {
        index.flags().testFlag(Qt::ItemIsEditable) ? view_->edit(index) : editPoint();
    });
    model_.offerPlotting();
    model_.setHeaderData(PointsModel::Name, Qt::Horizontal, tr("Name (tick to plot)"), Qt::DisplayRole);
    connect(&model_, &PointsModel::plotToggled, this, [this](std::size_t index, bool plotted) {
        Point point = model_.points()[index];
        point.plotted = plotted;
        replace(index, point);
    });
    new QShortcut(QKeySequence::Delete, view_, this, &PointsPanel::removePoints, Qt::WidgetShortcut);
}

void PointsPanel::addLeadingButton(QWidget* control) {
    // The stretch lies between the leading buttons and ours.
    toolbar_->insertWidget(toolbar_->indexOf(add_) - 1, control);
    tabBefore(control, add_);
}

std::optional<std::size_t> PointsPanel::chosenPoint() {
    const std::vector<int> rows = selectedRows(view_);
    message_->say(Tone::Warning, rows.empty() ? tr("Select a point first.") : QString());
    return rows.empty() ? std::nullopt : std::optional(static_cast<std::size_t>(rows[0]));
}

void PointsPanel::append(Points more, const QString& action) {
    more.insert(more.begin(), model_.points().begin(), model_.points().end());
    if (more.size() > kMaxPoints)
        return message_->say(Tone::Bad, tr("A device can have %L1 points at most. Nothing was added.").arg(kMaxPoints));
    emit pointsEdited(share(std::move(more)), action);
}

void PointsPanel::replace(std::size_t index, const Point& point) {
    Points points = model_.points();
    points[index] = point;
    emit pointsEdited(share(std::move(points)), tr("edit a point"));
}

void PointsPanel::addPoint() {
    Point next;
    if (!model_.points().empty()) {
        const Block last = model_.points().back().block();
        next = rawPoint(last.table(), static_cast<Address>(std::min(number(last.last()) + 1, kTableSize - 1)));
        next.name.clear();
    }
    (new PointDialog(
         next, use_,
         [this](const Point& point) {
             append({point}, tr("add a point"));
             view_->selectRow(model_.rowCount() - 1);
         },
         this))
        ->open();
}

void PointsPanel::editPoint() {
    if (const auto index = chosenPoint())
        (new PointDialog(
             model_.points()[*index], use_,
             [this, index](const Point& point) {
                 replace(*index, point);
                 view_->selectRow(static_cast<int>(*index));
             },
             this))
            ->open();
}

void PointsPanel::removePoints() {
    if (!chosenPoint())
        return;
    const std::vector<int> rows = selectedRows(view_);
    Points kept;
    for (int index = 0; index < model_.rowCount(); ++index)
        if (!std::ranges::binary_search(rows, index))
            kept.push_back(model_.points()[static_cast<std::size_t>(index)]);
    emit pointsEdited(share(std::move(kept)), tr("remove points"));
}

void PointsPanel::interpret() {
    const auto index = chosenPoint();
    if (!index)
        return;
    // The points after it may hold the rest of a wider value.
    const Point first = model_.points()[*index];
    Words words;
    for (std::size_t next = *index; next < model_.points().size() && words.size() < 4; ++next) {
        const Point& point = model_.points()[next];
        const Words more = model_.liveAt(next).value.words;
        if (point.table != first.table || number(point.address) != number(first.address) + std::ssize(words) ||
            more.empty())
            break;
        words.insert(words.end(), more.begin(), more.end());
    }
    if (words.empty() || holdsBits(first.table))
        return message_->say(Tone::Warning, tr("This needs a register that has been read."));
    const auto others =
        std::ranges::count_if(model_.points(), isWideNumber, &Point::type) - (isWideNumber(first.type) ? 1 : 0);
    showInterpretations(this, {first.block(), words}, first.type, static_cast<int>(others),
                        [this, index](const Adoption& adopted) {
                            Points points = model_.points();
                            for (Point& point : points)
                                if (adopted.forOthers && isWideNumber(point.type))
                                    point.order = adopted.order;
                            Point& chosenOne = points[*index];
                            chosenOne.type = adopted.type;
                            chosenOne.order = adopted.order;
                            dropUnservable(chosenOne);
                            emit pointsEdited(share(std::move(points)), tr("adopt a type"));
                        });
}

} // namespace rtulab::ui
