#include "ui/shell/file_actions.h"

#include "ui/session/health.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/message_line.h"

#include <QFileInfo>

namespace rtulab::ui {

FileActions::FileActions(QWidget& window, const Context& context)
    : window_(window), document_(context.document), context_(context), preferences_(context.folders) {
    offer(&window, Command::NewWorkspace, [this] { confirmLeaving([this] { document_.reset({}); }); });
    offer(&window, Command::OpenWorkspace, [this] {
        askOpenPath(&window_, tr("Open a workspace"), tr("Workspaces (*.rtulab *.json)"),
                    [this](const std::string& path) { open(path); });
    });
    offer(&window, Command::OpenCapture, [this] {
        askOpenPath(&window_, tr("Open a capture or log"), tr("Captures and logs (*.pcapng *.pcap *.cap *.log *.txt)"),
                    [this](const std::string& path) { context_.navigator.openCapture(path); });
    });
    offer(&window, Command::Save, [this] { save(false, [] {}); });
    offer(&window, Command::SaveAs, [this] { save(true, [] {}); });
    connect(&document_, &Document::stateChanged, this, &FileActions::showTitle);
    connect(&document_, &Document::problem, this, [this](const Error& error) { context_.message().say(error); });
    showTitle();
}

void FileActions::showTitle() {
    window_.setWindowTitle((document_.path().empty() ? tr("Untitled") : QFileInfo(qs(document_.path())).fileName()) +
                           "[*]");
    window_.setWindowModified(document_.isModified());
}

void FileActions::open(const std::string& path) {
    confirmLeaving([this, path] {
        if (const auto opened = document_.open(path); !opened)
            return context_.message().say(opened.error());
        preferences_.addRecentFile(qs(document_.path()));
    });
}

void FileActions::recover(const std::string& recoveryFile) {
    confirmLeaving([this, recoveryFile] {
        if (const auto recovered = document_.recover(recoveryFile); !recovered)
            context_.message().say(recovered.error());
    });
}

void FileActions::save(bool askForPath, const std::function<void()>& saved) {
    const auto write = [this, saved](const std::string& path) {
        const auto written = document_.save(path);
        if (!written)
            return context_.message().say(written.error());
        preferences_.addRecentFile(qs(document_.path()));
        if (written->backup)
            context_.message().say(
                Tone::Plain, tr("Saved. The file had been written by an earlier release or by another program. %1")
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
    const auto leave = [this, proceed] {
        emit leaving();
        proceed();
    };
    if (!isWritingFiles(context_))
        return confirmUnsavedChanges(leave);
    confirm(&window_, tr("This closes all buses, and stops the logs and recordings that are being written."),
            tr("Stop them"), [this, leave] { confirmUnsavedChanges(leave); });
}

void FileActions::confirmUnsavedChanges(const std::function<void()>& proceed) {
    if (!document_.isModified())
        return proceed();
    askToSaveFirst(
        &window_, tr("Unsaved changes"), tr("Save the changes to this workspace first?"),
        [this, proceed] { save(false, proceed); }, proceed);
}

} // namespace rtulab::ui
