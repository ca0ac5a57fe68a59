#include "ui/bus_page/bus_page.h"

#include "ui/connection/bus_session.h"
#include "ui/connection/connection_bar.h"
#include "ui/traffic/traffic_panel.h"
#include "ui/trend/trend_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"

#include <QSplitter>

namespace rtulab::ui {

void BusPage::assemble(BusSession& session, QWidget* content) {
    session_ = &session;
    bar_ = new ConnectionBar(session);
    traffic_ = new TrafficPanel(session);
    splitter_ = new QSplitter(Qt::Vertical);
    splitter_->addWidget(content);
    splitter_->addWidget(new TrendPanel(trends_, session));
    splitter_->addWidget(traffic_);
    splitter_->setSizes({330, 210, 260});
    splitter_->setHandleWidth(8);
    splitter_->setObjectName(QString(metaObject()->className()).section(':', -1));
    splitter_->setCollapsible(0, false);
    QVBoxLayout* layout = column({bar_, splitter_});
    layout->setStretchFactor(splitter_, 1);
    setLayout(layout);
}

void BusPage::destroyChildren() {
    // Hiding first lets editors lose their focus while all that they tell is still there.
    hide();
    delete splitter_;
    delete bar_;
}

} // namespace rtulab::ui
