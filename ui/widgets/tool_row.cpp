#include "ui/widgets/tool_row.h"

#include <QEvent>
#include <QHBoxLayout>
#include <QLayout>
#include <QSizePolicy>
#include <QToolButton>

namespace rtulab::ui {
namespace {

int wordsWidth(const QToolButton& button) {
    return button.isHidden() ? 0 : button.fontMetrics().size(Qt::TextShowMnemonic, button.text() + "  ").width() + 4;
}

} // namespace

ToolRow::ToolRow(const std::vector<LayoutItem>& items) {
    QHBoxLayout* layout = row(items);
    layout->setContentsMargins(8, 4, 8, 4);
    layout->setSpacing(4);
    layout->setSizeConstraint(QLayout::SetNoConstraint);
    setLayout(layout);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    for (int index = 0; index < layout->count(); ++index)
        if (auto* button = qobject_cast<QToolButton*>(layout->itemAt(index)->widget());
            button != nullptr && button->toolButtonStyle() == Qt::ToolButtonTextBesideIcon)
            buttons_.push_back(button);
}

int ToolRow::widthOfWords() const {
    int width = 0;
    for (const QToolButton* button : buttons_)
        width += button->toolButtonStyle() == Qt::ToolButtonIconOnly ? 0 : wordsWidth(*button);
    return width;
}

QSize ToolRow::minimumSizeHint() const {
    return layout()->minimumSize() - QSize(widthOfWords(), 0);
}

bool ToolRow::event(QEvent* event) {
    if (event->type() == QEvent::Resize || event->type() == QEvent::LayoutRequest)
        fit();
    return QWidget::event(event);
}

void ToolRow::fit() {
    int room = width() - minimumSizeHint().width();
    for (QToolButton* button : buttons_) {
        room -= wordsWidth(*button);
        // A few spare pixels keep a button from going back and forth.
        const bool hasWords = button->toolButtonStyle() != Qt::ToolButtonIconOnly;
        button->setToolButtonStyle(room >= (hasWords ? 0 : 8) ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
    }
}

} // namespace rtulab::ui
