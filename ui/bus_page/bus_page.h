#pragma once

#include "ui/connection/connection_bar.h"
#include "ui/trend/trend_set.h"

namespace rtulab::ui {

class TrafficPanel;

/// A page that owns a connection: the connection bar, the page's own content, any trend, and the traffic.
class BusPage : public QWidget {
public:
    /// The children refer to the subclass's members, so its destructor must call this first.
    void destroyChildren();

    BusSession& session() const { return *session_; }
    ConnectionBar* bar() const { return bar_; }
    TrafficPanel* trafficPanel() const { return traffic_; }

    TrendSet& trends() { return trends_; }

protected:
    void assemble(BusSession& session, BusRole role, QWidget* content);

private:
    TrendSet trends_;
    BusSession* session_ = nullptr;
    ConnectionBar* bar_ = nullptr;
    TrafficPanel* traffic_ = nullptr;
};

} // namespace rtulab::ui
