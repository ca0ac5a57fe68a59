#include "ui/shell/workspace_keeper.h"

#include "core/files/maps/replay_columns.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"

#include "core/base/errors.h"
#include <QFileInfo>
#include <QMenu>

namespace rtulab::ui {

Workspace WorkspaceKeeper::blankWorkspace() const {
    Workspace workspace = preferences_.lastPorts();
    workspace.slaves = {{.name = phrase("Device")}};
    return workspace;
}

WorkspaceKeeper::WorkspaceKeeper(QWidget& window, const UserFolders& folders, Pages pages)
    : window_(window), pages_(std::move(pages)), preferences_(folders), recovery_(folders.recovery) {
    recoveryTimer_.setSingleShot(true);
    connect(&recoveryTimer_, &QTimer::timeout, this, &WorkspaceKeeper::keepSafe);
}

void WorkspaceKeeper::addActions(QMenu& menu) {
    menu.addAction(tr("&New workspace"), QKeySequence::New, this,
                   [this] { afterSettling([this] { begin(blankWorkspace()); }); });
    menu.addAction(tr("&Open workspace…"), QKeySequence::Open, this, [this] {
        askOpenPath(&window_, tr("Open a workspace"), tr("Workspaces (*.rtulab *.json)"),
                    [this](const std::string& path) { open(path); });
    });
    QMenu* recent = menu.addMenu(tr("Open &recent"));
    connect(&menu, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : preferences_.recentFiles())
            recent->addAction(QString(path).replace('&', "&&"), this, [this, path] { open(path.toStdString()); });
        recent->setEnabled(!recent->isEmpty());
    });
    menu.addAction(tr("&Save"), QKeySequence::Save, this, [this] { save(false, [] {}); });
    menu.addAction(tr("Save &as…"), QKeySequence(Qt::CTRL | Qt::SHIFT | Qt::Key_S), this,
                   [this] { save(true, [] {}); });
}

void WorkspaceKeeper::open(const std::string& path) {
    afterSettling([this, path] { load(path, path); });
}

void WorkspaceKeeper::recover(const std::string& orphan) {
    afterSettling([this, orphan] {
        if (!load(orphan, {}))
            return;
        markEdited();
        recovery_.keep(pages_.gather(), [orphan](const Result<>& kept) {
            if (kept)
                Recovery::discard(orphan);
        });
    });
}

bool WorkspaceKeeper::load(const std::string& from, const std::string& asPath) {
    auto workspace = loadWorkspace(from);
    if (!workspace) {
        emit failed(workspace.error());
        return false;
    }
    const auto replays = loadReplays(*workspace, folderOf(from));
    begin(*workspace, asPath);
    if (!replays)
        emit failed(replays.error());
    return true;
}

void WorkspaceKeeper::begin(const Workspace& workspace, const std::string& path) {
    pages_.show(workspace);
    markClean(path);
}

void WorkspaceKeeper::markClean(const std::string& path) {
    path_ = path.empty() ? path : QFileInfo(qs(path)).absoluteFilePath().toStdString();
    claim_ = {path_, phrase("the open workspace")};
    recoveryTimer_.stop();
    recovery_.discard();
    window_.setWindowTitle((path.empty() ? tr("Untitled") : QFileInfo(qs(path)).fileName()) + "[*]");
    window_.setWindowModified(false);
    if (!path.empty())
        preferences_.addRecentFile(qs(path_));
}

void WorkspaceKeeper::markEdited() {
    window_.setWindowModified(true);
    if (!recoveryTimer_.isActive())
        recoveryTimer_.start(1s);
}

void WorkspaceKeeper::keepSafe() {
    if (!window_.isWindowModified())
        return;
    recovery_.keep(pages_.gather(), [this](const Result<>& kept) {
        if (kept)
            return;
        const Error error = fail(errors::kRecoveryFailed, kept.error()).value();
        QMetaObject::invokeMethod(
            this, [this, error] { emit failed(error); }, Qt::QueuedConnection);
    });
}

void WorkspaceKeeper::save(bool askForPath, const std::function<void()>& saved) {
    const auto write = [this, saved](const std::string& path) {
        const Result<> free = isSameFile(path, path_) ? Result<>() : FileClaim::checkUnclaimed(path);
        if (const auto written = free.and_then([&] { return saveWorkspace(path, pages_.gather()); }); !written)
            return emit failed(written.error());
        markClean(path);
        saved();
    };
    if (askForPath || path_.empty())
        askSavePath(&window_, tr("Save the workspace"), path_.empty() ? "workspace.rtulab" : qs(path_), write);
    else
        write(std::string(path_));
}

void WorkspaceKeeper::afterSettling(const std::function<void()>& proceed) {
    if (!window_.isWindowModified())
        return proceed();
    askToSaveFirst(
        &window_, tr("Unsaved changes"), tr("Save the changes to this workspace first?"),
        [this, proceed] { save(false, proceed); }, proceed);
}

void WorkspaceKeeper::close() {
    markClean({});
}

} // namespace rtulab::ui
