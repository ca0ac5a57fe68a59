#include "ui/widgets/table_view.h"

#include "ui/widgets/controls.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>

namespace rtulab::ui {
namespace {

constexpr const char* kEmptyTextProperty = "emptyText";

class HintingTableView final : public QTableView {
protected:
    void paintEvent(QPaintEvent* event) override {
        QTableView::paintEvent(event);
        if (model()->rowCount() > 0)
            return;
        QPainter painter(viewport());
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(viewport()->rect().adjusted(24, 4, -24, -4), Qt::AlignCenter | Qt::TextWordWrap,
                         property(kEmptyTextProperty).toString());
    }
};

} // namespace

QTableView* tableView(const QString& name, QAbstractItemModel* model, const QString& emptyText,
                      const std::vector<int>& widths) {
    QTableView* view = named(new HintingTableView, name);
    view->setModel(model);
    setEmptyText(view, emptyText);
    view->setSelectionBehavior(QAbstractItemView::SelectRows);
    view->setShowGrid(false);
    view->setAlternatingRowColors(true);
    view->setWordWrap(false);
    view->setTabKeyNavigation(false);
    view->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    view->verticalHeader()->hide();
    view->verticalHeader()->setMinimumSectionSize(1);
    view->verticalHeader()->setDefaultSectionSize(view->fontMetrics().height() + 7);
    view->verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    view->horizontalHeader()->setStretchLastSection(true);
    view->horizontalHeader()->setHighlightSections(false);
    view->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    int section = 0;
    for (const int characters : widths)
        view->setColumnWidth(section++, view->fontMetrics().horizontalAdvance('0') * characters + 10);
    return view;
}

void setEmptyText(QTableView* view, const QString& emptyText) {
    view->setProperty(kEmptyTextProperty, emptyText);
    view->viewport()->update();
}

std::vector<int> selectedRows(const QTableView* view) {
    std::vector<int> rows;
    for (const QItemSelectionRange& range : view->selectionModel()->selection())
        for (int index = range.top(); index <= range.bottom(); ++index)
            rows.push_back(index);
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return rows;
}

void DeliberateEditDelegate::setEditorData(QWidget* editor, const QModelIndex& index) const {
    if (!editor->property("filled").toBool())
        QStyledItemDelegate::setEditorData(editor, index);
    editor->setProperty("filled", true);
}

bool DeliberateEditDelegate::eventFilter(QObject* editor, QEvent* event) {
    auto* widget = static_cast<QWidget*>(editor);
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key == Qt::Key_Return || key == Qt::Key_Enter) {
        widget->setProperty("confirmed", true);
        emit commitData(widget);
        emit closeEditor(widget, NoHint);
        return true;
    }
    return QStyledItemDelegate::eventFilter(editor, event);
}

void DeliberateEditDelegate::setModelData(QWidget* editor, QAbstractItemModel* model, const QModelIndex& index) const {
    if (editor->property("confirmed").toBool()) {
        editor->setProperty("confirmed", false);
        QStyledItemDelegate::setModelData(editor, model, index);
    }
}

} // namespace rtulab::ui
