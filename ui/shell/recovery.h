#pragma once

#include "core/files/workspace.h"

#include <QLockFile>

#include <functional>
#include <future>

namespace rtulab::ui {

/// A copy of unsaved work that outlives a kill. Each window has its own, locked for as long as it runs.
class Recovery {
public:
    explicit Recovery(const std::string& folder);

    /// Writes in another thread, since a large map would stall the window, and calls back from there.
    void keep(Workspace workspace, std::function<void(const Result<>&)> done);
    void discard();

    /// The copy of a window that is gone.
    std::optional<std::string> findOrphan() const;
    static void discard(const std::string& orphan);

private:
    void awaitWriting() const;

    QString folder_;
    QString path_;
    QLockFile lock_;
    std::future<void> writing_;
};

} // namespace rtulab::ui
