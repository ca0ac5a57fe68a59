#include "ui/widgets/controls.h"

#include "core/base/text.h"

#include <QFontDatabase>
#include <QHeaderView>
#include <QMenu>
#include <QMessageBox>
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

template <class Box>
Box* filled(const std::vector<LayoutItem>& items) {
    auto* box = new Box;
    box->setContentsMargins(0, 0, 0, 0);
    QLabel* waiting = nullptr;
    for (const LayoutItem& item : items) {
        if (const auto* widget = std::get_if<QWidget*>(&item)) {
            box->addWidget(*widget);
            if (waiting != nullptr)
                waiting->setBuddy(*widget);
        } else if (const auto* layout = std::get_if<QLayout*>(&item)) {
            box->addLayout(*layout);
        } else if (std::holds_alternative<Stretch>(item)) {
            box->addStretch(1);
        }
        waiting = std::holds_alternative<QString>(item) ? plainLabel(std::get<QString>(item)) : nullptr;
        if (waiting != nullptr)
            box->addWidget(waiting);
    }
    return box;
}

} // namespace

QString paragraphs(const std::vector<std::string>& sentences) {
    return qs(joined(sentences, "\n"));
}

QString plainTip(const QString& text) {
    return text.isEmpty() ? text : Qt::convertFromPlainText(text, Qt::WhiteSpaceNormal);
}

QFont fixedFont() {
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    font.setPointSizeF(QFont().pointSizeF());
    return font;
}

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    return label;
}

QLabel* wrappingLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setMinimumWidth(1);
    return label;
}

QLabel* heading(const QString& text) {
    QLabel* label = plainLabel(text);
    QFont bold;
    bold.setBold(true);
    label->setFont(bold);
    return label;
}

QLineEdit* lineEdit(const QString& name, const QString& text, int characters) {
    QLineEdit* edit = named(new QLineEdit(text), name);
    if (characters > 0)
        edit->setFixedWidth(edit->fontMetrics().horizontalAdvance('0') * characters + 14);
    return edit;
}

QComboBox* comboBox(const QString& name, const QStringList& items) {
    QComboBox* box = named(new QComboBox, name);
    box->addItems(items);
    box->setMaxVisibleItems(24);
    return box;
}

QPushButton* button(const QString& text, const std::function<void()>& clicked) {
    auto* made = new QPushButton(text);
    made->setAutoDefault(false);
    QObject::connect(made, &QPushButton::clicked, made, clicked);
    return made;
}

QPushButton* toggleButton(const QString& text, const std::function<void(bool)>& toggled) {
    auto* made = new QPushButton(text);
    made->setCheckable(true);
    QObject::connect(made, &QPushButton::toggled, made, toggled);
    return made;
}

QPushButton* menuButton(const QString& text) {
    auto* made = new QPushButton(text);
    made->setMenu(new QMenu(made));
    return made;
}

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

QHBoxLayout* row(const std::vector<LayoutItem>& items) {
    return filled<QHBoxLayout>(items);
}

QVBoxLayout* column(const std::vector<LayoutItem>& items) {
    return filled<QVBoxLayout>(items);
}

QWidget* widgetOf(QLayout* layout, int margin) {
    auto* widget = new QWidget;
    layout->setContentsMargins(margin, margin, margin, margin);
    widget->setLayout(layout);
    return widget;
}

void confirm(QWidget* parent, const QString& question, const QString& action, const std::function<void()>& confirmed) {
    auto* box = new QMessageBox(QMessageBox::Warning, action, question, QMessageBox::Cancel, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(box->addButton(action, QMessageBox::AcceptRole), &QPushButton::clicked, parent, confirmed);
    box->setDefaultButton(QMessageBox::Cancel);
    box->open();
}

} // namespace rtulab::ui
