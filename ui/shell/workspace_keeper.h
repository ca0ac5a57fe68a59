#pragma once

#include "core/files/file_claim.h"
#include "ui/shell/preferences.h"
#include "ui/shell/recovery.h"

#include <QObject>
#include <QTimer>

class QMenu;
class QWidget;

namespace rtulab::ui {

/// The workspace's life as a document: its file, whether it has changed, and never losing those changes.
class WorkspaceKeeper final : public QObject {
    Q_OBJECT
public:
    struct Pages {
        std::function<Workspace()> gather;
        std::function<void(const Workspace&)> show;
    };

    WorkspaceKeeper(QWidget& window, const UserFolders& folders, Pages pages);

    void addActions(QMenu& menu);
    void open(const std::string& path);
    /// Unsaved work that a window left when it was killed.
    std::optional<std::string> findOrphan() const { return recovery_.findOrphan(); }
    void recover(const std::string& orphan);
    /// What the window starts with: the ports last used, and one empty slave.
    Workspace blankWorkspace() const;
    /// Starts afresh with this, which counts as unchanged.
    void begin(const Workspace& workspace, const std::string& path = {});
    void markEdited();
    /// Gives up the unsaved changes for good.
    void close();
    bool hasFile() const { return !path_.empty(); }
    /// Goes on at once if nothing is unsaved; otherwise asks, and goes on unless the user cancels or saving fails.
    void afterSettling(const std::function<void()>& proceed);
    /// Writes the recovery copy now, if one is due.
    void keepSafe();

signals:
    void failed(const rtulab::Error& error);

private:
    void save(bool askForPath, const std::function<void()>& saved);
    bool load(const std::string& from, const std::string& asPath);
    void markClean(const std::string& path);

    QWidget& window_;
    Pages pages_;
    std::string path_;
    FileClaim claim_;
    Preferences preferences_;
    Recovery recovery_;
    QTimer recoveryTimer_;
};

} // namespace rtulab::ui
