#include "ui/traffic/bytes_delegate.h"

#include "core/traffic/explain_record.h"
#include "ui/connection/traffic_model.h"
#include "ui/widgets/controls.h"

#include <QPainter>

namespace rtulab::ui {

void BytesDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    QStyleOptionViewItem style = option;
    initStyleOption(&style, index);
    const QString hex = std::exchange(style.text, {});
    option.widget->style()->drawControl(QStyle::CE_ItemViewItem, &style, painter, option.widget);

    const std::vector<FieldRole> roles =
        byteRoles(static_cast<const TrafficModel*>(index.model())->recordAt(index.row()));
    const QRectF area = option.rect.adjusted(3, 0, 0, 0);
    const qreal step = QFontMetricsF(style.font).horizontalAdvance("00 ");
    const auto room = static_cast<std::size_t>(std::max(area.width() / step, 1.0));
    const std::size_t shown = roles.size() > room ? room - 1 : roles.size();
    const bool selected = option.state.testFlag(QStyle::State_Selected);
    const auto draw = [&](std::size_t at, FieldRole role, const QString& text) {
        painter->setPen(selected ? option.palette.color(QPalette::HighlightedText) : roleColour(role));
        painter->drawText(area.adjusted(step * static_cast<qreal>(at), 0, 0, 0), Qt::AlignVCenter, text);
    };

    painter->save();
    painter->setFont(style.font);
    for (std::size_t start = 0, end = 0; start < shown; start = end) {
        while (end < shown && roles[end] == roles[start])
            ++end;
        draw(start, roles[start],
             hex.mid(3 * static_cast<qsizetype>(start),
                     3 * (static_cast<qsizetype>(end) - static_cast<qsizetype>(start))));
    }
    if (shown < roles.size())
        draw(shown, FieldRole::Stray, "…");
    painter->restore();
}

} // namespace rtulab::ui
