#pragma once

#include "core/runtime/document.h"
#include "core/runtime/runtime.h"
#include "ui/shell/preferences.h"

class QMenu;
class QWidget;

namespace rtulab::ui {

/// New, Open and Save, with the dialogs and questions that they need. It also keeps the window's title.
class FileActions final : public QObject {
    Q_OBJECT
public:
    FileActions(QWidget& window, Document& document, Runtime& runtime, const UserFolders& folders);

    void addTo(QMenu& menu);
    /// One bus of each role with the ports last used, and one empty emulated device.
    Workspace newWorkspace() const;
    void open(const std::string& path);
    void recover(const std::string& recoveryFile);
    /// Goes on at once if nothing is being logged or is unsaved; otherwise asks, and goes on unless the user cancels or
    /// saving fails.
    void confirmLeaving(const std::function<void()>& proceed);

signals:
    void failed(const rtulab::Error& error);
    /// Says where the file that was in the way has been kept.
    void backupMade(const QString& text);

private:
    void save(bool askForPath, const std::function<void()>& saved);
    void confirmUnsavedChanges(const std::function<void()>& proceed);
    void showTitle();

    QWidget& window_;
    Document& document_;
    Runtime& runtime_;
    Preferences preferences_;
};

} // namespace rtulab::ui
