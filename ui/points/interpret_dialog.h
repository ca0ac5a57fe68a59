#pragma once

#include "core/registers/point.h"

#include <functional>

class QWidget;

namespace rtulab::ui {

/// Shows the registers as every type in every order, side by side. A click adopts one.
void showInterpretations(QWidget* parent, const BlockValues& registers,
                         const std::function<void(ValueType, ByteOrder)>& adopt);

} // namespace rtulab::ui
