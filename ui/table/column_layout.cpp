#include "ui/table/column_layout.h"

#include "ui/table/cell_delegate.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"

#include <QAction>
#include <QApplication>
#include <QFontMetrics>
#include <QHeaderView>
#include <QMenu>
#include <QScopedValueRollback>
#include <QString>
#include <QTableView>
#include <algorithm>
#include <utility>

namespace rtulab::ui {

ColumnLayout::ColumnLayout(QTableView& table, TableModel& model) : table_(table), model_(model) {
    soon_.setSingleShot(true);
    connect(&soon_, &QTimer::timeout, this, &ColumnLayout::apply);
    connect(table.horizontalHeader(), &QHeaderView::sectionResized, this, [this](int column) {
        if (!applying_ && QApplication::mouseButtons() != Qt::NoButton && table_.horizontalHeader()->underMouse())
            sizedByUser_.insert(column);
    });
    connect(table.horizontalHeader(), &QHeaderView::sectionHandleDoubleClicked, this, [this](int column) {
        sizedByUser_.erase(column);
        soon_.start(0);
    });
    connect(&model, &TableModel::columnsChanged, this, [this] {
        needed_.clear();
        useless_.clear();
        sizedByUser_.clear();
        apply();
    });
}

bool ColumnLayout::isChosen(int column) const {
    return model_.spec(column).hidden == toggled_.contains(model_.spec(column).title);
}

void ColumnLayout::setChoices(const QStringList& toggled) {
    toggled_ = toggled;
    apply();
}

void ColumnLayout::setUseless(int column, bool useless) {
    if (useless ? useless_.insert(column).second : useless_.erase(column) > 0)
        apply();
}

void ColumnLayout::fillMenu(QMenu& menu) {
    for (int column = 0; column < model_.columnCount(); ++column) {
        const QString title = model_.spec(column).title;
        if (title.isEmpty() || useless_.contains(column))
            continue;
        QAction* item = menu.addAction(title, this, [this, title] {
            if (!toggled_.removeOne(title))
                toggled_ << title;
            apply();
            emit choicesChanged();
        });
        item->setCheckable(true);
        item->setChecked(isChosen(column));
        item->setEnabled(!isChosen(column) || visibleColumns().size() > 1);
    }
}

std::vector<int> ColumnLayout::visibleColumns() const {
    std::vector<int> columns;
    for (int column = 0; column < model_.columnCount(); ++column)
        if (isChosen(column) && !useless_.contains(column))
            columns.push_back(column);
    return columns;
}

void ColumnLayout::makeRoom(int column, int width) {
    if (model_.spec(column).width != ColumnSpec::Width::Fit || width <= needed_[column])
        return;
    needed_[column] = width;
    soon_.start(0);
}

void ColumnLayout::setLeastWidth(int column, int width) {
    needed_[column] = width;
    apply();
}

void ColumnLayout::measure() {
    for (int column = 0; column < model_.columnCount(); ++column)
        if (const QString longest = model_.longestText(column); !longest.isEmpty())
            needed_[column] = CellDelegate::widthOf({.text = longest, .checked = false}, table_.font());
    apply();
}

void ColumnLayout::apply() {
    const QScopedValueRollback applying(applying_, true);
    const QFontMetrics metrics = table_.fontMetrics();
    const std::vector<int> visible = visibleColumns();
    for (int column = 0; column < model_.columnCount(); ++column)
        table_.setColumnHidden(column, !std::ranges::binary_search(visible, column));
    // However long a name is, the column after it stays in view.
    const int widest =
        std::max(table_.viewport()->width() - metrics.horizontalAdvance('0') * 20, metrics.horizontalAdvance('0') * 24);
    const auto widthOf = [&](int column) {
        const ColumnSpec& spec = model_.spec(column);
        return sizedByUser_.contains(column)
                   ? table_.columnWidth(column)
                   : std::max({metrics.horizontalAdvance('0') * spec.characters + 12,
                               metrics.horizontalAdvance(spec.title) + (model_.sortColumn() == column ? 34 : 16),
                               std::min(needed_[column], widest)});
    };
    int spare = table_.viewport()->width();
    for (const int column : visible)
        spare -= widthOf(column);
    for (const int column : visible) {
        const bool takesRest = model_.spec(column).width == ColumnSpec::Width::Rest && !sizedByUser_.contains(column);
        table_.setColumnWidth(column, widthOf(column) + (takesRest ? std::max(std::exchange(spare, 0), 0) : 0));
    }
}

} // namespace rtulab::ui
