#include "ui/shell/file_actions.h"

#include "ui/shell/bus_health.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"

#include <QFileInfo>
#include <QMenu>

namespace rtulab::ui {

FileActions::FileActions(QWidget& window, Document& document, Runtime& runtime, const UserFolders& folders)
    : window_(window), document_(document), runtime_(runtime), preferences_(folders) {
    connect(&document_, &Document::stateChanged, this, &FileActions::showTitle);
    connect(&document_, &Document::problem, this, &FileActions::failed);
    showTitle();
}

void FileActions::showTitle() {
    window_.setWindowTitle((document_.path().empty() ? tr("Untitled") : QFileInfo(qs(document_.path())).fileName()) +
                           "[*]");
    window_.setWindowModified(document_.isModified());
}

Workspace FileActions::newWorkspace() const {
    Workspace workspace = preferences_.lastPorts();
    std::ranges::find(workspace.buses, Role::Slave, &Bus::role)->devices = {{.name = phrase("Device")}};
    return workspace;
}

void FileActions::addTo(QMenu& menu) {
    menu.addAction(tr("&New workspace"), QKeySequence::New, this,
                   [this] { confirmLeaving([this] { document_.reset(newWorkspace()); }); });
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

void FileActions::open(const std::string& path) {
    confirmLeaving([this, path] {
        if (const auto opened = document_.open(path); !opened)
            return emit failed(opened.error());
        preferences_.addRecentFile(qs(document_.path()));
    });
}

void FileActions::recover(const std::string& recoveryFile) {
    confirmLeaving([this, recoveryFile] {
        if (const auto recovered = document_.recover(recoveryFile); !recovered)
            emit failed(recovered.error());
    });
}

void FileActions::save(bool askForPath, const std::function<void()>& saved) {
    const auto write = [this, saved](const std::string& path) {
        const auto written = document_.save(path);
        if (!written)
            return emit failed(written.error());
        preferences_.addRecentFile(qs(document_.path()));
        if (written->backup)
            emit backupMade(tr("Saved. The file had been written by an earlier release or by another program. %1")
                                .arg(qs(written->backupText())));
        saved();
    };
    const std::string path = document_.path();
    if (askForPath || path.empty())
        askSavePath(&window_, tr("Save the workspace"), path.empty() ? "workspace.rtulab" : qs(path), write);
    else
        write(path);
}

void FileActions::confirmLeaving(const std::function<void()>& proceed) {
    if (!isLogging(runtime_, document_.workspace()))
        return confirmUnsavedChanges(proceed);
    confirm(&window_, tr("This closes all buses, and stops the logs that are being written."), tr("Stop logging"),
            [this, proceed] { confirmUnsavedChanges(proceed); });
}

void FileActions::confirmUnsavedChanges(const std::function<void()>& proceed) {
    if (!document_.isModified())
        return proceed();
    askToSaveFirst(
        &window_, tr("Unsaved changes"), tr("Save the changes to this workspace first?"),
        [this, proceed] { save(false, proceed); }, proceed);
}

} // namespace rtulab::ui
