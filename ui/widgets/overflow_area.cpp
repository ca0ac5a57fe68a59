#include "ui/widgets/overflow_area.h"

#include <QEvent>

namespace rtulab::ui {

OverflowArea::OverflowArea(QWidget* content) {
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setWidget(content);
}

bool OverflowArea::viewportEvent(QEvent* event) {
    if (widget() != nullptr && (event->type() == QEvent::Resize || event->type() == QEvent::LayoutRequest))
        widget()->resize(viewport()->size().expandedTo(widget()->minimumSizeHint()));
    return QScrollArea::viewportEvent(event);
}

} // namespace rtulab::ui
