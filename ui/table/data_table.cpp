#include "ui/table/data_table.h"

#include "core/base/errors.h"
#include "ui/table/cell_delegate.h"
#include "ui/table/cell_view.h"
#include "ui/table/table_clipboard.h"
#include "ui/table/table_model.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QApplication>
#include <QClipboard>
#include <QContextMenuEvent>
#include <QEvent>
#include <QHeaderView>
#include <QItemSelection>
#include <QItemSelectionModel>
#include <QItemSelectionRange>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QModelIndexList>
#include <QMouseEvent>
#include <QResizeEvent>
#include <QScrollBar>
#include <algorithm>
#include <numeric>

namespace rtulab::ui {

DataTable::DataTable(const QString& name, TableModel& model, Selects selects)
    : model_(model), columns_(*this, model), filter_(lineEdit(tr("Filter %1").arg(name.toLower()))),
      empty_(new QWidget(viewport())), emptyLabel_(mutedLabel()), emptyButtons_(widgetOf(row({}))) {
    setAccessibleName(name);
    setModel(&model);
    auto* delegate = new CellDelegate(this);
    delegate->onCut = [this](int column, int width) { columns_.makeRoom(column, width); };
    setItemDelegate(delegate);
    setSelectionBehavior(selects == Selects::Rows ? SelectRows : SelectItems);
    setEditTriggers(AnyKeyPressed);
    setFrameShape(NoFrame);
    setShowGrid(false);
    setAlternatingRowColors(true);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setHorizontalScrollMode(ScrollPerPixel);
    setVerticalScrollMode(ScrollPerItem);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(1);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 7);
    verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    QHeaderView* header = horizontalHeader();
    header->setHighlightSections(false);
    header->setMinimumSectionSize(16);
    header->setFixedHeight(fontMetrics().height() + 8);
    header->setContextMenuPolicy(Qt::CustomContextMenu);
    // A click on a heading sorts, and does not select the column.
    disconnect(header, &QHeaderView::sectionPressed, this, nullptr);
    disconnect(header, &QHeaderView::sectionEntered, this, nullptr);
    connect(header, &QHeaderView::sectionClicked, this, &DataTable::sortBy);
    connect(header, &QWidget::customContextMenuRequested, this,
            [this, header](const QPoint& at) { showColumnMenu(header->mapToGlobal(at)); });

    emptyLabel_->setAlignment(Qt::AlignCenter);
    emptyLabel_->setTextInteractionFlags(Qt::NoTextInteraction);
    empty_->setLayout(padded(column({Stretch{}, emptyLabel_, row({Stretch{}, emptyButtons_, Stretch{}}), Stretch{}})));
    filter_->setParent(this);
    filter_->hide();
    filter_->setPlaceholderText(tr("Filter"));
    filter_->setClearButtonEnabled(true);
    filter_->installEventFilter(this);
    connect(filter_, &QLineEdit::textChanged, &model_, &TableModel::setFilter);
    connect(delegate, &CellDelegate::committed, this, &DataTable::commit);
    connect(&model_, &TableModel::modelReset, this, &DataTable::handleReset);
    connect(&model_, &TableModel::rowsInserted, this, &DataTable::showEmptyState);
    connect(&model_, &TableModel::rowsRemoved, this, &DataTable::showEmptyState);
    // Old rows go from the top, and those that are being read must stay where they are.
    connect(&model_, &TableModel::rowsAboutToBeRemoved, this, [this](const QModelIndex&, int first, int last) {
        if (QScrollBar* bar = verticalScrollBar(); bar->value() < bar->maximum())
            bar->setValue(bar->value() - (last - first + 1));
    });
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        viewport()->update();
        emit selectionEdited();
    });
    offerCommands();
    handleReset();
}

void DataTable::offerCommands() {
    const auto hasSelection = [this] { return selectionModel()->hasSelection(); };
    const auto isEditable = [this] {
        return selectionModel()->hasSelection() && currentIndex().isValid() && model_.viewOf(currentIndex()).editText;
    };
    offerIf(
        this, Command::Copy, [this] { copy(false); }, hasSelection);
    offerIf(
        this, Command::CopyRows, [this] { copy(true); }, hasSelection);
    if (selectionBehavior() == SelectItems) {
        offerIf(
            this, Command::Paste, [this] { paste(); }, [this, hasSelection] { return hasSelection() || takePaste; });
        offerIf(
            this, Command::EditCell, [this] { editCurrent(); }, isEditable);
    }
    offerIf(
        this, Command::SelectAll, [this] { selectAll(); }, [this] { return model_.rowCount() > 0; });
    offer(this, Command::Filter, [this] {
        filter_->show();
        filter_->setFocus();
        filter_->selectAll();
    });
    offerIf(
        this, Command::Sort, [this] { sortBy(currentIndex().column()); },
        [this] { return currentIndex().isValid() && !model_.hasSpans(); });
    offer(this, Command::Columns, [this] { showColumnMenu(viewport()->mapToGlobal(QPoint())); });
}

void DataTable::setEmptyState(const QString& text, const std::vector<QWidget*>& buttons) {
    emptyText_ = text;
    for (QWidget* each : buttons)
        emptyButtons_->layout()->addWidget(each);
    showEmptyState();
}

void DataTable::showEmptyState() {
    empty_->setVisible(model_.rowCount() == 0);
    emptyLabel_->setText(model_.hidesRows() ? tr("No row matches the filter.") : emptyText_);
    emptyButtons_->setHidden(model_.hidesRows());
}

QLineEdit* DataTable::takeFilterBox() {
    filter_->setParent(nullptr);
    filter_->setAttribute(Qt::WA_WState_ExplicitShowHide, false);
    filter_->setMinimumWidth(fontMetrics().averageCharWidth() * 10);
    filter_->setMaximumWidth(fontMetrics().averageCharWidth() * 30);
    filter_->setToolTip(tr("Keeps the rows that have all of these words (%1)").arg(keysOf(Command::Filter)));
    return filter_;
}

void DataTable::handleReset() {
    clearSpans();
    for (int row = 0; model_.hasSpans() && row < model_.rowCount(); ++row)
        for (int column = 0; column < model_.columnCount(); ++column)
            if (const int span = model_.viewOf(model_.index(row, column)).span; span > 1)
                setSpan(row, column, 1, span);
    horizontalHeader()->setSortIndicator(model_.sortColumn(), model_.sortOrder());
    horizontalHeader()->setSortIndicatorShown(model_.sortColumn() >= 0);
    columns_.measure();
    showEmptyState();
    emit selectionEdited();
}

void DataTable::placeOverlays() {
    empty_->setGeometry(viewport()->rect());
    if (filter_->parentWidget() == this)
        filter_->setGeometry(std::max(viewport()->width() - 220, 0), 0, 220, filter_->sizeHint().height());
}

void DataTable::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    placeOverlays();
    columns_.apply();
}

void DataTable::changeEvent(QEvent* event) {
    QTableView::changeEvent(event);
    if (event->type() != QEvent::FontChange)
        return;
    horizontalHeader()->setFixedHeight(fontMetrics().height() + 8);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 7);
    columns_.apply();
}

bool DataTable::eventFilter(QObject* watched, QEvent* event) {
    if (watched != filter_)
        return QTableView::eventFilter(watched, event);
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (event->type() == QEvent::FocusOut && filter_->parentWidget() == this && filter_->text().isEmpty())
        filter_->hide();
    if (key == Qt::Key_Escape)
        filter_->clear();
    if (key != Qt::Key_Escape && key != Qt::Key_Down && key != Qt::Key_Return && key != Qt::Key_Enter)
        return false;
    setFocus();
    if (key != Qt::Key_Escape)
        setCurrentIndex(model_.index(0, 0));
    return true;
}

void DataTable::sortBy(int column) {
    if (model_.hasSpans())
        return;
    const bool again = model_.sortColumn() == column;
    const bool undone = again && model_.sortOrder() == Qt::DescendingOrder;
    const std::optional<int> current = currentRow();
    if (model_.rowCount() > TableModel::kMaxRowsSorted && !undone)
        return refuse(fail(errors::kTooManyRowsToSort, TableModel::kMaxRowsSorted).value());
    model_.fetchAll();
    model_.sort(undone ? -1 : column, again ? Qt::DescendingOrder : Qt::AscendingOrder);
    if (current)
        setCurrentIndex(model_.indexOf(*current, column));
    scrollToTop();
}

void DataTable::showColumnMenu(const QPoint& at) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    columns_.fillMenu(*menu);
    menu->popup(at);
}

void DataTable::contextMenuEvent(QContextMenuEvent* event) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    addCommands(*menu, this, contextCommands_);
    menu->addSeparator();
    addCommands(*menu, this,
                selectionBehavior() == SelectItems
                    ? std::vector{Command::EditCell, Command::Copy, Command::CopyRows, Command::Paste}
                    : std::vector{Command::Copy, Command::CopyRows});
    menu->addSeparator();
    addCommands(*menu, this, {Command::Filter, Command::Sort});
    columns_.fillMenu(*menu->addMenu(tr("Columns")));
    menu->popup(event->reason() == QContextMenuEvent::Mouse
                    ? event->globalPos()
                    : viewport()->mapToGlobal(visualRect(currentIndex()).bottomLeft()));
}

std::vector<int> DataTable::selectedShownRows() const {
    std::vector<int> rows;
    for (const QItemSelectionRange& range : selectionModel()->selection())
        for (int row = range.top(); row <= range.bottom(); ++row)
            rows.push_back(row);
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return rows;
}

std::vector<int> DataTable::selectedRows() const {
    std::vector<int> rows = selectedShownRows();
    for (int& row : rows)
        row = model_.rowAt(row);
    return rows;
}

std::optional<int> DataTable::currentRow() const {
    if (!selectionModel()->hasSelection())
        return std::nullopt;
    return model_.rowAt(selectionModel()->isSelected(currentIndex()) ? currentIndex().row()
                                                                     : selectionModel()->selection().first().top());
}

void DataTable::selectRows(const std::vector<int>& rows, int column) {
    if (rows.empty())
        return clearSelection();
    if (!model_.indexOf(rows[0], column).isValid())
        filter_->clear();
    std::vector<int> wanted = rows;
    std::ranges::sort(wanted);
    QItemSelection selection;
    for (int row = 0, start = 0; row <= model_.rowCount(); ++row) {
        if (row < model_.rowCount() && std::ranges::binary_search(wanted, model_.rowAt(row)))
            continue;
        if (start < row)
            selection.select(model_.index(start, column), model_.index(row - 1, column));
        start = row + 1;
    }
    selectionModel()->setCurrentIndex(model_.indexOf(rows[0], column), QItemSelectionModel::NoUpdate);
    selectionModel()->select(selection, selectionBehavior() == SelectRows
                                            ? QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows
                                            : QItemSelectionModel::ClearAndSelect);
    scrollTo(currentIndex());
}

void DataTable::refuse(const Error& error) {
    tell(this, qs(error.message()));
}

void DataTable::copy(bool wholeRows) {
    CellRange range{selectedShownRows(), columns_.visibleColumns()};
    const QItemSelection selection = selectionModel()->selection();
    std::erase_if(range.columns, [&](int column) {
        return !wholeRows && std::ranges::none_of(selection, [column](const QItemSelectionRange& part) {
            return part.left() <= column && column <= part.right();
        });
    });
    model_.fetchAll();
    const auto text = copiedText(model_, range, wholeRows, [&](const QModelIndex& index) {
        return wholeRows || selection.size() == 1 || selection.contains(index);
    });
    text ? QApplication::clipboard()->setText(*text) : refuse(text.error());
}

void DataTable::paste() {
    const QModelIndexList selected = selectedIndexes();
    if ((takePaste && takePaste(QApplication::clipboard()->text())) || selected.isEmpty())
        return;
    const QModelIndex corner = *std::min_element(selected.begin(), selected.end());
    CellRange room{std::vector<int>(static_cast<std::size_t>(model_.rowCount() - corner.row())),
                   columns_.visibleColumns()};
    std::iota(room.rows.begin(), room.rows.end(), corner.row());
    std::erase_if(room.columns, [&](int column) { return column < corner.column(); });
    model_.fetchAll();
    const auto edits = pastedEdits(model_, QApplication::clipboard()->text(), selected, room);
    if (!edits)
        refuse(edits.error());
    else if (!edits->empty())
        model_.edit(*edits, EditSource::Pasted);
}

} // namespace rtulab::ui
