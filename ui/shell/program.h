#pragma once

#include "ui/session/context.h"
#include "ui/session/sessions.h"
#include "ui/shell/main_window.h"

namespace rtulab::ui {

/// The parts of the window program, in the order in which they must be made.
struct Program {
    explicit Program(const UserFolders& folders, PortSource ports = listPorts)
        : document(folders.recovery), runtime(document, {.gathering = kGathering}), sessions(document, runtime),
          window(document, runtime, sessions, folders, std::move(ports)) {}

    /// A request and a prompt reply are then drawn once, not twice.
    static constexpr Duration kGathering = 25ms;

    Document document;
    Runtime runtime;
    Sessions sessions;
    MainWindow window;
};

} // namespace rtulab::ui
