#include "ui/shell/main_window.h"

#include "core/files/profiles.h"
#include "core/model/emulation.h"
#include "ui/learn/learn_page.h"
#include "ui/master/devices_panel.h"
#include "ui/master/master_page.h"
#include "ui/monitor/monitor_page.h"
#include "ui/points/import_dialog.h"
#include "ui/points/points_panel.h"
#include "ui/scan/scan_page.h"
#include "ui/shell/bus_health.h"
#include "ui/shell/page_stack.h"
#include "ui/slave/slave_page.h"
#include "ui/traffic/traffic_panel.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/overflow_area.h"

#include <QActionGroup>
#include <QApplication>
#include <QCloseEvent>
#include <QComboBox>
#include <QFileInfo>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QStatusBar>
#include <QTableView>

namespace rtulab::ui {

namespace {

/// Ctrl+1 to Ctrl+9.
constexpr int kPageShortcuts = 9;

} // namespace

MainWindow::MainWindow(Document& document, Runtime& runtime, const UserFolders& folders)
    : document_(document), runtime_(runtime), preferences_(folders), banner_(new Banner),
      pages_(new PageStack(document, runtime, folders, banner_)), status_(named(plainLabel(), tr("Counters"))),
      fileActions_(*this, document, runtime, folders), busActions_(document, runtime, *pages_, *banner_) {
    setCentralWidget(new OverflowArea(pages_));
    makeMenus();
    setAcceptDrops(true);
    qApp->installEventFilter(this);
    statusBar()->addWidget(status_, 1);

    const auto showError = [this](const Error& error) { banner_->say(Tone::Bad, qs(error.message())); };
    connect(&fileActions_, &FileActions::failed, this, showError);
    connect(&runtime_.logs(), &DeviceLogs::failed, this, showError);
    connect(&fileActions_, &FileActions::backupMade, this,
            [this](const QString& text) { banner_->say(Tone::Plain, text); });
    connect(&document_, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Replacement)
            banner_->hide();
    });
    connect(pages_, &PageStack::pageAdded, this, &MainWindow::connectPage);
    connect(pages_, &PageStack::currentChanged, this, &MainWindow::updateStatus);
    connect(&statusTimer_, &QTimer::timeout, this, &MainWindow::updateStatus);
    statusTimer_.start(500ms);

    document_.reset(fileActions_.newWorkspace());
    offerRecoveryOrDemo();
    resize(QSize(1280, 720).boundedTo(screen()->availableSize()));
    preferences_.restoreGeometry(*this);
}

MainWindow::~MainWindow() {
    // The pages' signals lead to our members.
    hide();
    pages_->disconnect(this);
    delete pages_;
}

void MainWindow::connectPage(BusPage& page) {
    connect(page.trafficPanel(), &TrafficPanel::openInLearn, this, [this](const Record& record) {
        pages_->showLearn();
        pages_->learn().open(record);
    });
    connect(page.trafficPanel(), &TrafficPanel::recordingFailed, this,
            [this](const QString& text) { banner_->say(Tone::Bad, text); });
    if (const auto* scan = qobject_cast<ScanPage*>(&page)) {
        connect(scan, &ScanPage::masterWanted, this, &MainWindow::showPolledDevices);
        return;
    }

    connect(&page.session().bus(), &RunningBus::portEvent, this,
            [this, &bus = page.session().bus()](const LinkState& state) {
                if (state.isOpen())
                    banner_->withdrawSuggestion();
                if (state.isOpen() && !std::holds_alternative<VirtualBus>(state.config.endpoint))
                    preferences_.setLastPort(bus.definition().role, state.config);
            });
    if (auto* master = qobject_cast<MasterPage*>(&page))
        connect(&master->devices(), &DevicesPanel::emulateRequested, this, &MainWindow::emulate);
    if (const auto* slave = qobject_cast<SlavePage*>(&page))
        connect(slave, &SlavePage::pollRequested, this, &MainWindow::poll);
    if (const auto* monitor = qobject_cast<MonitorPage*>(&page)) {
        connect(monitor, &MonitorPage::emulateRequested, this, &MainWindow::emulate);
        connect(monitor, &MonitorPage::pollRequested, this, &MainWindow::poll);
    }
}

template <class Page>
Page* MainWindow::showPageOf(Role role) {
    if (pages_->latestPage(role) == nullptr && !busActions_.addBus(role))
        return nullptr;
    BusPage* page = pages_->latestPage(role);
    pages_->showBus(page->session().bus().id());
    return static_cast<Page*>(page);
}

void MainWindow::emulate(const Device& device) {
    if (auto* slave = showPageOf<SlavePage>(Role::Slave)) {
        slave->addDevice(device);
        slave->points().view()->setFocus();
    }
}

void MainWindow::poll(const Device& device) {
    const Device polled{.name = device.name, .slave = device.slave, .points = pointsOf(device)};
    if (auto* master = showPageOf<MasterPage>(Role::Master))
        master->devices().points().message()->accepts(
            master->selection().editBus(tr("add a device"), [&](Bus& bus) { bus.devices.push_back(polled); }));
    showPolledDevices();
}

void MainWindow::showPolledDevices() {
    if (auto* master = showPageOf<MasterPage>(Role::Master)) {
        master->showDevices();
        master->devices().points().view()->setFocus();
    }
}

void MainWindow::makeEditMenu() {
    QMenu* edit = menuBar()->addMenu(tr("&Edit"));
    QAction* undo = edit->addAction({}, this, [this] {
        // What it says may no longer hold, as of a log whose device was removed.
        banner_->withdrawMessage();
        document_.undo();
    });
    QAction* redo = edit->addAction({}, &document_, &Document::redo);
    undo->setShortcuts(QKeySequence::Undo);
    redo->setShortcuts(QKeySequence::Redo);
    connect(&document_, &Document::stateChanged, this, [this, undo, redo] {
        undo->setText(tr("&Undo %1").arg(qs(document_.undoName().value_or(""))).trimmed());
        undo->setEnabled(document_.undoName().has_value());
        redo->setText(tr("&Redo %1").arg(qs(document_.redoName().value_or(""))).trimmed());
        redo->setEnabled(document_.redoName().has_value());
    });
}

void MainWindow::makeViewMenu() {
    QMenu* view = menuBar()->addMenu(tr("&View"));
    for (int row = 0; row < kPageShortcuts; ++row) {
        QAction* action = view->addAction({}, QKeySequence(QString("Ctrl+%1").arg(row + 1)), this,
                                          [this, row] { pages_->showRow(row); });
        connect(pages_, &PageStack::currentChanged, action, [this, action, row] {
            action->setText(pages_->titles().value(row).replace('&', "&&"));
            action->setVisible(!action->text().isEmpty());
        });
    }
    view->addSeparator();
    auto* themes = new QActionGroup(this);
    for (const auto& [theme, title] : {std::pair(Theme::System, tr("&System colours")),
                                       std::pair(Theme::Light, tr("&Light")), std::pair(Theme::Dark, tr("&Dark"))}) {
        QAction* action = themes->addAction(view->addAction(title, this, [this, choice = theme] {
            preferences_.setTheme(choice);
            applyTheme(choice);
        }));
        action->setCheckable(true);
        action->setChecked(theme == preferences_.theme());
    }
}

void MainWindow::makeMenus() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    fileActions_.addTo(*file);
    file->addSeparator();
    file->addAction(tr("&Quit"), QKeySequence(Qt::CTRL | Qt::Key_Q), this, &QWidget::close);
    makeEditMenu();
    makeViewMenu();
    busActions_.addTo(*menuBar()->addMenu(tr("&Bus")));

    menuBar()->addMenu(tr("&Tools"))->addAction(tr("Try the &demo"), this, &MainWindow::startDemo);
    menuBar()->addMenu(tr("&Help"))->addAction(tr("&About RTU Lab"), this, [this] {
        QMessageBox::about(this, tr("About RTU Lab"),
                           tr("RTU Lab %1\n\nA Modbus RTU master, slave and analyser.\nIt uses Qt %2.")
                               .arg(QApplication::applicationVersion(), qVersion()));
    });
}

void MainWindow::offerRecoveryOrDemo() {
    if (const auto file = document_.findRecoveryFile())
        banner_->offer(Tone::Warning, tr("RTU Lab was stopped while it had unsaved work."),
                       {tr("Recover it"), [this, file] { fileActions_.recover(*file); }},
                       {tr("Discard it"), [file] { Document::discardRecoveryFile(*file); }});
    else if (preferences_.isFirstStart())
        banner_->offer(Tone::Plain, tr("New here? The demo polls an emulated sensor, and needs no hardware."),
                       {tr("Try the demo"), [this] { startDemo(); }}, {tr("No, thanks")});
}

void MainWindow::startDemo() {
    fileActions_.confirmLeaving([this] {
        const Workspace demo = demoWorkspace();
        document_.reset(demo);
        runtime_.run({demo.buses[0].id, demo.buses[1].id}, Reconnect::AfterLoss);
    });
}

void MainWindow::openFile(const std::string& path) {
    const QString suffix = QFileInfo(qs(path)).suffix().toLower();
    if (CaptureReader::isCapture(path)) {
        if (const auto* monitor = showPageOf<MonitorPage>(Role::Monitor))
            monitor->trafficPanel()->openCapture(path);
    } else if (suffix == "log" || (suffix == "txt" && pages_->showsLearn())) {
        pages_->showLearn();
        pages_->learn().openTextFile(path);
    } else if (suffix == "csv" || suffix == "tsv" || suffix == "txt") {
        importMapFile(this, path, [this](const std::string& name, Points points) {
            if (auto* slave = qobject_cast<SlavePage*>(pages_->currentBusPage()))
                return slave->addDevice({.name = name, .points = share(std::move(points))});
            if (auto* master = showPageOf<MasterPage>(Role::Master))
                master->devices().addDevice(name, share(std::move(points)));
            showPolledDevices();
        });
    } else {
        fileActions_.open(path);
    }
}

void MainWindow::updateStatus() {
    pages_->showHealth();
    QStringList parts = workspaceStatus(runtime_, document_.workspace());
    if (const BusPage* page = pages_->currentBusPage())
        parts << page->summary();
    status_->setText(parts.join("      "));
}

/// A text field takes Ctrl+Z for itself even with nothing to undo, as just after Enter has applied it.
bool MainWindow::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::ShortcutOverride)
        return false;
    const auto* box = qobject_cast<QComboBox*>(watched);
    const auto* edit = box != nullptr ? box->lineEdit() : qobject_cast<QLineEdit*>(watched);
    const auto* key = static_cast<QKeyEvent*>(event);
    return edit != nullptr && edit->window() == this &&
           ((key->matches(QKeySequence::Undo) && !edit->isUndoAvailable()) ||
            (key->matches(QKeySequence::Redo) && !edit->isRedoAvailable()));
}

void MainWindow::closeEvent(QCloseEvent* event) {
    preferences_.saveGeometry(*this);
    pages_->saveSplitters();
    if (!document_.isModified() && !isLogging(runtime_, document_.workspace()))
        return;
    event->ignore();
    fileActions_.confirmLeaving([this] {
        document_.discardChanges();
        runtime_.closeAll();
        QTimer::singleShot(0, this, &QWidget::close);
    });
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (event->mimeData()->urls().size() == 1 && event->mimeData()->urls()[0].isLocalFile())
        event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    openFile(event->mimeData()->urls().value(0).toLocalFile().toStdString());
}

} // namespace rtulab::ui
