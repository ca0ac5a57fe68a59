#pragma once

#include "ui/session/context.h"

#include <optional>

namespace rtulab::ui {

// The edits by which a user's first steps make the buses, devices and views that they need. Each shows its own error.

/// With the port that was last used in that role, or else a free USB adapter. A built-in port is never chosen unasked.
std::optional<BusId> addBus(const Context& context, Role role);
/// `preferred` if that has the role, or else the first bus that has it, or else a new one.
std::optional<BusId> busFor(const Context& context, Role role, BusId preferred);
/// And opens its view. On a slave bus it gets the next free address if its own is taken.
void addDeviceTo(const Context& context, BusId bus, const Device& device);
/// And opens it.
void addRegisterView(const Context& context, BusId bus, const RegisterView& view);

} // namespace rtulab::ui
