#pragma once

#include "core/files/workspace_file.h"

#include <QLockFile>

#include <functional>
#include <future>

namespace rtulab {

/// A copy of unsaved work that outlives a kill. Each window has its own, locked for as long as it runs.
class Recovery {
public:
    explicit Recovery(const std::string& folder);

    /// Writes in another thread, since a large map would stall the window, and calls back from there.
    void write(WorkspaceFile file, std::function<void(const Result<>&)> done);
    void discard();

    /// The copy of a window that is gone.
    std::optional<std::string> findAbandoned() const;
    static void discard(const std::string& abandoned);

private:
    void awaitWriting() const;

    QString folder_;
    QString path_;
    QLockFile lock_;
    std::future<void> writing_;
};

} // namespace rtulab
