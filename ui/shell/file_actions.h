#pragma once

#include "core/runtime/document.h"
#include "ui/shell/preferences.h"

class QMenu;
class QWidget;

namespace rtulab::ui {

/// New, Open and Save, with the dialogs and questions that they need. It also keeps the window's title.
class FileActions final : public QObject {
    Q_OBJECT
public:
    FileActions(QWidget& window, Document& document, const UserFolders& folders);

    void addTo(QMenu& menu);
    /// One bus of each role with the ports last used, and one empty emulated device.
    Workspace newWorkspace() const;
    void open(const std::string& path);
    void recover(const std::string& recoveryFile);
    /// Goes on at once if nothing is unsaved; otherwise asks, and goes on unless the user cancels or saving fails.
    void confirmUnsavedChanges(const std::function<void()>& proceed);

signals:
    void failed(const rtulab::Error& error);
    /// Says where the file of an earlier release was kept.
    void backupMade(const QString& text);

private:
    void save(bool askForPath, const std::function<void()>& saved);
    void showTitle();

    QWidget& window_;
    Document& document_;
    Preferences preferences_;
};

} // namespace rtulab::ui
