#pragma once

#include "core/runtime/runtime.h"
#include "ui/widgets/colours.h"

#include <QIcon>
#include <QString>

namespace rtulab::ui {

/// What a user who is on another page needs to know of a bus.
struct BusHealth {
    enum class State { Closed, Running, Paused, Failing };
    State state = State::Closed;
    /// Completes a sentence that starts with the bus's name.
    QString text{};
};

BusHealth healthOf(Runtime& runtime, const RunningBus& bus);
/// Each state has a shape of its own, so that colour is not the only signal.
QIcon iconOf(BusHealth::State state);
/// Whether rows are being added to any log.
bool isLogging(Runtime& runtime, const Workspace& workspace);
/// For the status bar: the state of the logs, and of each bus that is failing or paused.
QStringList workspaceStatus(Runtime& runtime, const Workspace& workspace);

} // namespace rtulab::ui
