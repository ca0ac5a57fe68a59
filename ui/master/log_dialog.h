#pragma once

#include "ui/session/context.h"

#include <QWidget>
#include <functional>

namespace rtulab::ui {

/// Asks how and where the device is to be logged, starts the log, and then calls back.
void askToLog(const Context& context, DeviceId device, QWidget* parent, const std::function<void()>& started);

} // namespace rtulab::ui
