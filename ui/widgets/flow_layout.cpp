#include "ui/widgets/flow_layout.h"

#include <QLayoutItem>
#include <QPoint>

namespace rtulab::ui {

QSize FlowLayout::minimumSize() const {
    QSize size(0, 0);
    for (const QLayoutItem* item : items_)
        size = size.expandedTo(item->minimumSize());
    return size.grownBy(contentsMargins());
}

void FlowLayout::setGeometry(const QRect& area) {
    QLayout::setGeometry(area);
    arrange(area, true);
}

int FlowLayout::arrange(const QRect& area, bool move) const {
    constexpr int kGap = 8;
    const QRect inner = area.marginsRemoved(contentsMargins());
    int rowHeight = 0;
    for (const QLayoutItem* item : items_)
        rowHeight = std::max(rowHeight, item->sizeHint().height());
    QPoint at = inner.topLeft();
    for (QLayoutItem* item : items_) {
        if (item->isEmpty())
            continue;
        const int width = std::min(item->sizeHint().width(), inner.width());
        if (at.x() > inner.left() && at.x() + width > inner.right() + 1)
            at = {inner.left(), at.y() + rowHeight + kGap / 2};
        if (move)
            item->setGeometry({at, QSize(width, rowHeight)});
        at.rx() += width + kGap;
    }
    return at.y() + rowHeight - area.top() + contentsMargins().bottom();
}

} // namespace rtulab::ui
