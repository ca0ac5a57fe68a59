#include "ui/session/page.h"

#include "ui/widgets/layouts.h"
#include "ui/widgets/overflow_area.h"

#include <QLayout>
#include <QObject>

namespace rtulab::ui {

void Page::setContent(QLayout* content) {
    setLayout(column({new OverflowArea(widgetOf(content))}));
}

void tieToOwner(QWidget* panel, QWidget* owner) {
    panel->setParent(owner);
    panel->hide();
    QObject::connect(owner, &QObject::destroyed, panel, [panel] { delete panel; });
}

} // namespace rtulab::ui
