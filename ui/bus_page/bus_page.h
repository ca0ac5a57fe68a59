#pragma once

#include "core/runtime/runtime.h"
#include "ui/connection/bus_session.h"
#include "ui/trend/trend_set.h"

#include <QWidget>

class QSplitter;

namespace rtulab::ui {

class TrafficPanel;

/// A page on one bus: the connection bar, the page's own content, any trend, and the traffic.
class BusPage : public QWidget {
public:
    BusSession& session() const { return *session_; }
    TrafficPanel* trafficPanel() const { return traffic_; }
    TrendSet& trends() { return trends_; }
    /// Its name is the key under which its position is remembered.
    QSplitter* splitter() const { return splitter_; }
    /// For the status bar.
    virtual QString summary() const { return session_->summary(); }

protected:
    explicit BusPage(Runtime& runtime) : trends_(runtime.values()) {}
    void assemble(BusSession& session, QWidget* content);
    /// The children refer to the subclass's members, so its destructor must call this first.
    void destroyChildren();

private:
    TrendSet trends_;
    BusSession* session_ = nullptr;
    QWidget* bar_ = nullptr;
    QSplitter* splitter_ = nullptr;
    TrafficPanel* traffic_ = nullptr;
};

} // namespace rtulab::ui
