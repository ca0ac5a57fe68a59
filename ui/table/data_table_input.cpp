// How the keys and the mouse edit the cells of a DataTable.
#include "ui/table/data_table.h"

#include "core/base/result.h"
#include "ui/table/cell_delegate.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_model.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"

#include <QAction>
#include <QContextMenuEvent>
#include <QEvent>
#include <QItemSelectionModel>
#include <QKeyEvent>
#include <QKeySequence>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMetaMethod>
#include <QMouseEvent>
#include <QRect>
#include <QResizeEvent>
#include <QStringList>
#include <QToolTip>
#include <algorithm>
#include <utility>

namespace rtulab::ui {

bool DataTable::edit(const QModelIndex& index, EditTrigger trigger, QEvent* event) {
    return index.isValid() && model_.viewOf(index).editText && QTableView::edit(index, trigger, event);
}

/// Tab would drop what was typed without a word, and open the next cell for what is typed next.
void DataTable::closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) {
    if (hint == QAbstractItemDelegate::EditNextItem || hint == QAbstractItemDelegate::EditPreviousItem)
        QToolTip::showText(editor->mapToGlobal(editor->rect().bottomLeft()),
                           tr("That was dropped. Only Enter takes an edit."), this);
    QTableView::closeEditor(editor, QAbstractItemDelegate::NoHint);
}

void DataTable::editCurrent() {
    const QModelIndex index = currentIndex();
    if (!index.isValid())
        return;
    const CellView& view = model_.viewOf(index);
    if (view.editText && (!view.choices.isEmpty() || view.kind == CellView::Kind::Switch))
        offerChoices(index);
    else
        edit(index, AllEditTriggers, nullptr);
}

void DataTable::offerChoices(const QModelIndex& index) {
    const CellView view = model_.viewOf(index);
    const QPersistentModelIndex target = index;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const QString& choice : view.kind == CellView::Kind::Switch ? QStringList{"off", "on"} : view.choices) {
        QAction* item = menu->addAction(literal(choice.toStdString()), this, [this, target, choice] {
            if (target.isValid())
                commit(target, choice, false);
        });
        item->setCheckable(true);
        item->setChecked(choice == view.text || view.text.startsWith(choice + " ("));
        if (item->isChecked())
            menu->setActiveAction(item);
    }
    if (view.kind != CellView::Kind::Switch) {
        menu->addSeparator();
        menu->addAction(tr("Type another…"), this, [this, target] { edit(target, AllEditTriggers, nullptr); });
    }
    menu->popup(viewport()->mapToGlobal(visualRect(index).bottomLeft()));
}

void DataTable::commit(const QModelIndex& index, const QString& text, bool forAll) {
    const ColumnSpec spec = model_.spec(index.column());
    const QPoint place(index.column(), index.row());
    std::vector<CellEdit> edits;
    if ((forAll || spec.editsMany) && selectionModel()->isSelected(index))
        for (const QModelIndex& each : selectedIndexes())
            if ((each.column() == index.column() || (forAll && model_.hasSpans())) && model_.viewOf(each).editText)
                edits.push_back({model_.rowAt(each.row()), each.column(), text});
    if (edits.empty())
        edits.push_back({model_.rowAt(index.row()), index.column(), text});
    model_.edit(edits, EditSource::Typed);
    if (const QModelIndex next = model_.index(place.y() + 1, place.x()); spec.stepsDown && next.isValid())
        selectionModel()->setCurrentIndex(next, QItemSelectionModel::ClearAndSelect);
}

bool DataTable::press(const QModelIndex& index) {
    const CellView view = model_.viewOf(index);
    const int row = model_.rowAt(index.row());
    if (view.checked)
        model_.check(selectionModel()->isSelected(index) ? selectedRows() : std::vector{row}, index.column(),
                     !*view.checked);
    else if (view.kind == CellView::Kind::Button)
        emit buttonPressed(row, index.column());
    else if (view.kind == CellView::Kind::Switch && view.position)
        model_.edit({{row, index.column(), *view.position > 0 ? "0" : "1"}}, EditSource::Typed);
    else if (view.kind == CellView::Kind::Switch || !view.choices.isEmpty())
        offerChoices(index);
    else
        return false;
    return true;
}

void DataTable::slideTo(const QModelIndex& index, double share) {
    model_.edit({{model_.rowAt(index.row()), index.column(), QString::number(std::clamp(share, 0.0, 1.0))}},
                EditSource::Dragged);
}

void DataTable::keyPressEvent(QKeyEvent* event) {
    const QModelIndex index = currentIndex();
    const int key = event->key();
    // A dialog has no menus to take these keys.
    for (const auto& [keys, command] :
         {std::pair(QKeySequence::Copy, Command::Copy), {QKeySequence::Find, Command::Filter}})
        if (event->matches(keys))
            return findCommand(this, command)->run();
    if (!index.isValid() || state() == EditingState)
        return QTableView::keyPressEvent(event);
    const CellView view = model_.viewOf(index);
    if (key == Qt::Key_Space && event->modifiers() == Qt::ShiftModifier)
        return selectionModel()->select(selectionModel()->selection(),
                                        QItemSelectionModel::Select | QItemSelectionModel::Rows);
    // A key that is held down must not write again and again.
    if (key == Qt::Key_Space && event->modifiers() == Qt::NoModifier && (event->isAutoRepeat() || press(index)))
        return;
    if (view.kind == CellView::Kind::Slider && (key == Qt::Key_Plus || key == Qt::Key_Minus))
        return slideTo(index, view.position.value_or(0) + (key == Qt::Key_Plus ? 0.02 : -0.02));
    if (key != Qt::Key_Return && key != Qt::Key_Enter && key != Qt::Key_F2)
        return QTableView::keyPressEvent(event);
    if (event->isAutoRepeat())
        return;
    if (view.editText)
        editCurrent();
    else if (key != Qt::Key_F2 && view.kind == CellView::Kind::Button)
        press(index);
    else if (key != Qt::Key_F2 && isSignalConnected(QMetaMethod::fromSignal(&DataTable::rowActivated)))
        emit rowActivated(model_.rowAt(index.row()));
    else
        event->ignore();
}

bool DataTable::isOnControl(const QModelIndex& index, const QPoint& at) const {
    if (!index.isValid())
        return false;
    const CellView& view = model_.viewOf(index);
    return (view.kind == CellView::Kind::Slider ? visualRect(index)
                                                : CellDelegate::controlOf(view, visualRect(index), font()))
        .contains(at);
}

void DataTable::mousePressEvent(QMouseEvent* event) {
    const QModelIndex index = indexAt(event->pos());
    pressed_ =
        event->button() == Qt::LeftButton && event->modifiers() == Qt::NoModifier && isOnControl(index, event->pos())
            ? index
            : QModelIndex();
    if (!pressed_.isValid())
        return QTableView::mousePressEvent(event);
    if (!selectionModel()->isSelected(index))
        setCurrentIndex(index);
    mouseMoveEvent(event);
}

void DataTable::mouseMoveEvent(QMouseEvent* event) {
    if (!pressed_.isValid())
        return QTableView::mouseMoveEvent(event);
    if (const CellView& view = model_.viewOf(pressed_); view.kind == CellView::Kind::Slider) {
        const QRect track = CellDelegate::controlOf(view, visualRect(pressed_), font());
        slideTo(pressed_, (event->position().x() - track.left()) / std::max(track.width(), 1));
    }
}

void DataTable::mouseReleaseEvent(QMouseEvent* event) {
    const QModelIndex index = std::exchange(pressed_, {});
    if (!index.isValid())
        QTableView::mouseReleaseEvent(event);
    else if (isOnControl(index, event->pos()))
        press(index);
}

void DataTable::mouseDoubleClickEvent(QMouseEvent* event) {
    const QModelIndex index = indexAt(event->pos());
    // The first click has worked the control, and the second must not write once more.
    if (!index.isValid() || event->button() != Qt::LeftButton || isOnControl(index, event->pos()))
        return;
    if (model_.viewOf(index).editText)
        editCurrent();
    else
        emit rowActivated(model_.rowAt(index.row()));
}

} // namespace rtulab::ui
