#pragma once

#include "core/runtime/runtime.h"
#include "ui/shell/main_window.h"

namespace rtulab::ui {

/// The parts of the window program, in the order in which they must be made.
struct Program {
    explicit Program(const UserFolders& folders)
        : document(folders.recovery), runtime(document, {.gathering = kGathering}), window(document, runtime, folders) {
    }

    /// A request and a prompt reply are then drawn once, not twice.
    static constexpr Duration kGathering = 25ms;

    Document document;
    Runtime runtime;
    MainWindow window;
};

} // namespace rtulab::ui
