#pragma once

#include "core/files/workspace.h"

#include <QLockFile>

namespace rtulab::ui {

/// A copy of unsaved work that outlives a kill. Each window has its own, locked for as long as it runs.
class Recovery {
public:
    Recovery();

    Result<> keep(const Workspace& workspace);
    void discard();

    /// The copy of a window that is gone.
    static std::optional<std::string> findOrphan();
    static void discard(const std::string& orphan);

private:
    QString path_;
    QLockFile lock_;
};

} // namespace rtulab::ui
