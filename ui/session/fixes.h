#pragma once

#include "ui/session/context.h"

#include <QString>

namespace rtulab::ui {

/// Does what the problem's button says: an edit, or opening the view that helps. None writes to a device.
void carryOutFix(const Context& context, const Problem& problem);
/// The section of the manual.
QString manualSectionOf(ProblemTopic topic);

} // namespace rtulab::ui
