#include "ui/bus_page/bus_page.h"

#include "ui/connection/bus_session.h"
#include "ui/traffic/traffic_panel.h"
#include "ui/trend/trend_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QSplitter>

namespace rtulab::ui {

void BusPage::assemble(BusSession& session, BusRole role, QWidget* content) {
    session_ = &session;
    bar_ = new ConnectionBar(session, role);
    traffic_ = new TrafficPanel(session);
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(content);
    splitter->addWidget(new TrendPanel(trends_, session));
    splitter->addWidget(traffic_);
    splitter->setSizes({330, 210, 260});
    if (role != BusRole::Slave) {
        connect(&session, &BusSession::recordsArrived, &trends_, &TrendSet::addTraffic);
        connect(&session, &BusSession::stateChanged, &trends_, [this] {
            if (!session_->isActive() || session_->state().phase == LinkState::Phase::Reconnecting)
                trends_.interrupt();
        });
    }
    splitter->setHandleWidth(8);
    splitter->setObjectName(QString(metaObject()->className()).section(':', -1));
    splitter->setCollapsible(0, false);
    QVBoxLayout* layout = column({bar_, splitter});
    layout->setStretchFactor(splitter, 1);
    setLayout(layout);
}

void BusPage::destroyChildren() {
    // Hiding first lets editors lose their focus while all that they tell is still there.
    hide();
    qDeleteAll(findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
}

} // namespace rtulab::ui
