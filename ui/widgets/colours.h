#pragma once

#include "core/protocol/field.h"

#include <QColor>

namespace rtulab::ui {

enum class Tone { Plain, Muted, Good, Warning, Bad };

// Each follows the application's palette, light or dark.
QColor toneColour(Tone tone);
QColor roleColour(FieldRole role);
/// Opaque, so that drawing a grid needs no blending.
QColor gridColour();
/// A pale background of that hue.
QColor tint(const QColor& colour);

/// The one style that takes its colours from the palette on every system.
void applyStyle();

enum class Theme { System, Light, Dark };
void applyTheme(Theme theme);

} // namespace rtulab::ui
