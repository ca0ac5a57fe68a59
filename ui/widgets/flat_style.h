#pragma once

namespace rtulab::ui {

/// Flat controls that take their colours from the palette, on every system.
void applyStyle();

} // namespace rtulab::ui
