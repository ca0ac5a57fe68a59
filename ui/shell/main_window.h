#pragma once

#include "core/runtime/document.h"
#include "core/runtime/runtime.h"
#include "ui/shell/bus_actions.h"
#include "ui/shell/file_actions.h"

#include <QMainWindow>
#include <QTimer>

class QLabel;

namespace rtulab::ui {

class BusPage;

/// Holds the pages and the menus, and passes devices and frames from one page to another.
class MainWindow final : public QMainWindow {
    Q_OBJECT
public:
    /// It starts the document with a new workspace.
    MainWindow(Document& document, Runtime& runtime, const UserFolders& folders);
    ~MainWindow() override;

    /// An emulated sensor on the virtual bus, with the master polling it.
    void startDemo();
    /// A workspace, a capture, a register map or a log. Nothing is sent.
    void openFile(const std::string& path);
    PageStack& pages() const { return *pages_; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void connectPage(BusPage& page);
    /// Shows the page of that role that was used last, adding a bus if there is none. Null if that is refused.
    template <class Page>
    Page* showPageOf(Role role);
    void emulate(const Device& device);
    void poll(const Device& device);
    void showPolledDevices();
    void makeMenus();
    void makeEditMenu();
    void makeViewMenu();
    void offerRecoveryOrDemo();
    void updateStatus();

    Document& document_;
    Runtime& runtime_;
    Preferences preferences_;
    Banner* banner_;
    PageStack* pages_;
    QLabel* status_;
    FileActions fileActions_;
    BusActions busActions_;
    QTimer statusTimer_;
};

} // namespace rtulab::ui
