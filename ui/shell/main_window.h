#pragma once

#include "ui/shell/preferences.h"

#include <QMainWindow>
#include <QTimer>
#include <QUndoStack>

class QLabel;
class QListWidget;
class QStackedWidget;

namespace rtulab {
struct Workspace;
}

namespace rtulab::ui {

class Banner;
class BusPage;
class LearnPage;
class MasterPage;
class MonitorPage;
class ScanPage;
class SlavePage;
class WorkspaceKeeper;

/// Holds the pages, and passes devices and frames from one to another.
class MainWindow final : public QMainWindow {
    Q_OBJECT
public:
    explicit MainWindow(const UserFolders& folders);
    ~MainWindow() override;

    /// An emulated sensor on the virtual bus, with the master polling it.
    void startDemo();
    /// A workspace, a capture, a register map or a log. Nothing is sent.
    void openFile(const std::string& path);
    /// For a stop with no chance to ask: unsaved work is offered again at the next start.
    void keepUnsavedWork();

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addPage(QWidget* page, const QString& title, const QString& purpose);
    void showPage(QWidget* page);
    void showPolledDevices();
    void connectPages();
    void makeMenus();
    void greet();
    void updateStatus();
    std::vector<BusPage*> busPages() const;
    Workspace gatherPorts() const;
    Workspace gather() const;
    void showWorkspace(const Workspace& workspace);

    Preferences preferences_;
    QUndoStack undo_;
    QListWidget* navigation_;
    QStackedWidget* pages_;
    MasterPage* master_;
    SlavePage* slave_;
    MonitorPage* monitor_;
    ScanPage* scan_;
    LearnPage* learn_;
    Banner* banner_;
    QLabel* status_;
    QTimer statusTimer_;
    std::unique_ptr<WorkspaceKeeper> keeper_;
};

} // namespace rtulab::ui
