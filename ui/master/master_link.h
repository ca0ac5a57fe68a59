#pragma once

#include "core/runtime/master_bus.h"
#include "ui/registers/typed_values.h"
#include "ui/session/bus_session.h"
#include "ui/session/context.h"
#include "ui/table/cell_view.h"

#include <QString>
#include <functional>
#include <memory>
#include <vector>

namespace rtulab {
class MasterBus;
}

namespace rtulab::ui {

class MessageLine;

/// A master bus, for the views that send requests. It connects if need be, and asks before a broadcast write.
class MasterLink {
public:
    MasterLink(Context context, BusSession& session) : context_(std::move(context)), session_(&session) {}

    const Context& context() const { return context_; }
    MasterBus& bus() const { return *session_->master(); }
    BusSession& session() const { return *session_; }

    /// A refusal goes to the message line.
    void send(const Request& request, MessageLine* message, const Report<Outcome>& done) const;
    /// Writes the values in turn, reads each back, stops at the first failure, and says how it went. Pasted values, and
    /// more than one, are listed first. If any cannot be written, none is.
    void write(const Device& device, const TypedValues& values, EditSource source,
               const std::function<LiveValue(const Point&)>& present) const;

private:
    using Writes = std::shared_ptr<const std::vector<PlannedWrite>>;

    void writeFrom(DeviceId device, const Writes& writes, std::size_t next, std::size_t doubts) const;
    void confirmBroadcast(bool isBroadcastWrite, const std::function<void()>& start) const;

    Context context_;
    BusSession* session_;
};

/// The frame that came back, for the inspector.
Record recordOfAnswer(const Outcome& outcome);
/// Says how a request ended, with the likely causes; says nothing of a clean success.
void showOutcome(MessageLine* message, const Outcome& outcome, const QString& whatFailed = {});

} // namespace rtulab::ui
