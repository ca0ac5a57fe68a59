#pragma once

namespace rtulab::ui {

/// Sets what the whole program shares: its name, style and translator. Call once, before any window exists.
void prepareApplication();

} // namespace rtulab::ui
