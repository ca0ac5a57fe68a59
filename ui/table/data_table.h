#pragma once

#include "ui/table/column_layout.h"
#include "ui/widgets/command_table.h"

#include <QAbstractItemDelegate>
#include <QModelIndex>
#include <QObject>
#include <QPersistentModelIndex>
#include <QPoint>
#include <QString>
#include <QTableView>
#include <QWidget>
#include <functional>
#include <optional>
#include <vector>

class QContextMenuEvent;
class QEvent;
class QKeyEvent;
class QLabel;
class QLineEdit;
class QMouseEvent;
class QResizeEvent;

namespace rtulab {
class Error;
}

namespace rtulab::ui {

class TableModel;

/// The one table widget. It copies and pastes as a spreadsheet does, and sorts, filters and edits many rows at once.
///
/// Rows in its calls and signals are the model's own, whatever their order on screen.
class DataTable final : public QTableView {
    Q_OBJECT

public:
    enum class Selects { Rows, Cells };

    DataTable(const QString& name, TableModel& model, Selects selects = Selects::Rows);

    ColumnLayout& columns() { return columns_; }
    /// What it shows while it has no rows: the next step, and the buttons for it.
    void setEmptyState(const QString& text, const std::vector<QWidget*>& buttons = {});
    const QString& emptyText() const { return emptyText_; }
    /// For a view to place among its controls. Otherwise the box lies over the table while it is in use.
    QLineEdit* takeFilterBox();
    /// They come first in the context menu, from whichever widget around the table offers them.
    void setContextCommands(std::vector<Command> commands) { contextCommands_ = std::move(commands); }

    /// Is asked first when something is pasted, even with nothing selected. True if it has taken the text.
    std::function<bool(const QString& text)> takePaste;

    /// In the order shown.
    std::vector<int> selectedRows() const;
    std::optional<int> currentRow() const;
    /// Lifts the filter if that hides the first of them.
    void selectRows(const std::vector<int>& rows, int column = 0);
    void editCurrent();

signals:
    void selectionEdited();
    /// A double click or Enter, on a cell that cannot be edited.
    void rowActivated(int row);
    void buttonPressed(int row, int column);

protected:
    using QTableView::edit;
    bool edit(const QModelIndex& index, EditTrigger trigger, QEvent* event) override;
    void closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) override;
    void keyPressEvent(QKeyEvent* event) override;
    void keyboardSearch(const QString& /*text*/) override {}
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void offerCommands();
    void handleReset();
    void showEmptyState();
    void placeOverlays();
    void sortBy(int column);
    void showColumnMenu(const QPoint& at);
    std::vector<int> selectedShownRows() const;
    void copy(bool wholeRows);
    void paste();
    void commit(const QModelIndex& index, const QString& text, bool forAll);
    /// As a click on the cell's control does. False if it has none.
    bool press(const QModelIndex& index);
    void offerChoices(const QModelIndex& index);
    void slideTo(const QModelIndex& index, double share);
    bool isOnControl(const QModelIndex& index, const QPoint& at) const;
    void refuse(const Error& error);

    TableModel& model_;
    ColumnLayout columns_;
    QLineEdit* filter_;
    QWidget* empty_;
    QLabel* emptyLabel_;
    QWidget* emptyButtons_;
    QString emptyText_;
    std::vector<Command> contextCommands_;
    /// The cell on whose control the mouse went down.
    QPersistentModelIndex pressed_;
};

} // namespace rtulab::ui
