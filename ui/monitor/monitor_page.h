#pragma once

#include "ui/session/context.h"
#include "ui/session/page.h"

namespace rtulab {
class MonitorBus;
}

namespace rtulab::ui {

class BusSession;
class MessageLine;

/// Listens to a bus.
class MonitorPage final : public Page {
    Q_OBJECT

public:
    MonitorPage(const Context& context, BusSession& session);

private:
    void findBaudRate();
    void stopSearch();

    BusSession& session_;
    MonitorBus& bus_;
    MessageLine* message_;
    bool searching_ = false;
};

} // namespace rtulab::ui
