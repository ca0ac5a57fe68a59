#include "ui/shell/inspector_dock.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QApplication>
#include <QLabel>
#include <QSizePolicy>
#include <utility>

namespace rtulab::ui {

InspectorDock::InspectorDock()
    : hint_(mutedLabel(QLabel::tr("Select a point, a register or a row of the traffic to inspect it here."))) {
    hint_->setAlignment(Qt::AlignCenter);
    hint_->setMargin(16);
    setLayout(column({hint_}));
    setMinimumWidth(fontMetrics().averageCharWidth() * 34);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
}

void InspectorDock::setPanel(QWidget* panel) {
    hint_->setHidden(panel != nullptr);
    if (panel == panel_)
        return;
    if (QWidget* before = std::exchange(panel_, panel)) {
        if (before->isAncestorOf(QApplication::focusWidget()))
            setFocus();
        before->hide();
        layout()->removeWidget(before);
    }
    if (panel == nullptr)
        return;
    layout()->addWidget(panel);
    panel->show();
}

} // namespace rtulab::ui
