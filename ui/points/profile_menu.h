#pragma once

#include "ui/session/context.h"

#include <functional>
#include <string>

class QMenu;

namespace rtulab::ui {

using MapChosen = std::function<void(const std::string& name, const PointList& points)>;

/// An item for each built-in profile and each of the user's own.
void addProfiles(QMenu& menu, const Context& context, const MapChosen& chosen);
void useProfile(const Context& context, const std::string& name, const MapChosen& chosen);

} // namespace rtulab::ui
