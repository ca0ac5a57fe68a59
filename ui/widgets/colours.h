#pragma once

#include "core/protocol/field.h"

#include <QColor>

namespace rtulab::ui {

enum class Tone { Plain, Muted, Good, Warning, Bad, Accent };

// Each follows the application's palette, light or dark.
QColor toneColour(Tone tone);
QColor roleColour(FieldRole role);
/// Opaque, so that drawing a grid needs no blending.
QColor gridColour();
/// A pale background of that hue.
QColor tint(const QColor& colour);

/// Of the outlines of fields and buttons.
QColor outlineColour();
/// Opaque: that share of the way from one colour to the other.
QColor blend(const QColor& from, const QColor& to, float share);

enum class Theme { System, Light, Dark };
void applyTheme(Theme theme);

} // namespace rtulab::ui
