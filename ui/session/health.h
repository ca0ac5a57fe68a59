#pragma once

#include "ui/session/context.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/icons.h"

#include <QString>
#include <optional>

namespace rtulab::ui {

class BusSession;

/// How a bus or a device is doing, for a user who is looking at something else.
struct Health {
    enum class State { Off, Running, Paused, Failing };

    State state = State::Off;
    /// A few words, as in "polling" or "no reply".
    QString text{};

    /// Each state has a shape of its own, so that colour is not the only signal.
    Icon icon() const;
    Tone tone() const;
};

Health healthOf(const Context& context, const BusSession& session);
/// Of a device or a register view.
Health healthOf(const Context& context, const BusSession& session, DeviceId device);
/// Of the device's log; empty if it has none.
std::optional<Health> logHealthOf(const Context& context, const BusSession& session, const Device& device);
/// Rows are being added to some log or recording.
bool isWritingFiles(const Context& context);

} // namespace rtulab::ui
