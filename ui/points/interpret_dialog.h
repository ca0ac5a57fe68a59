#pragma once

#include "core/registers/point.h"

#include <functional>

class QWidget;

namespace rtulab::ui {

/// A device has one byte order for all of these, as a rule.
inline bool isWideNumber(ValueType type) {
    return type.registers() > 1 && type.kind != TypeKind::Text;
}

struct Adoption {
    ValueType type;
    ByteOrder order;
    /// The order is meant for the device's other wide numbers too.
    bool forOthers;
};

/// Shows the registers as every type in every order, side by side, starting on a likely reading of the present type.
/// A click adopts one. `others` counts the device's other numbers of several registers.
void showInterpretations(QWidget* parent, const BlockValues& registers, ValueType present, int others,
                         const std::function<void(const Adoption&)>& adopt);

} // namespace rtulab::ui
