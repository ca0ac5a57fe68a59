#include "ui/shell/main_window.h"

#include "core/files/profiles.h"
#include "ui/learn/learn_page.h"
#include "ui/master/devices_panel.h"
#include "ui/master/master_page.h"
#include "ui/master/quick_read_panel.h"
#include "ui/monitor/monitor_page.h"
#include "ui/points/import_dialog.h"
#include "ui/points/points_panel.h"
#include "ui/scan/scan_page.h"
#include "ui/shell/workspace_keeper.h"
#include "ui/slave/slave_page.h"
#include "ui/traffic/traffic_panel.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/overflow_area.h"

#include <QActionGroup>
#include <QApplication>
#include <QCloseEvent>
#include <QFileInfo>
#include <QListWidget>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTableView>

namespace rtulab::ui {

MainWindow::MainWindow(const UserFolders& folders)
    : preferences_(folders), navigation_(named(new QListWidget, tr("Pages"))), pages_(new QStackedWidget),
      master_(new MasterPage(undo_, folders)), slave_(new SlavePage(undo_, folders)), monitor_(new MonitorPage),
      scan_(new ScanPage(*master_)), learn_(new LearnPage(master_->link())), banner_(new Banner),
      status_(named(plainLabel(), tr("Counters"))),
      keeper_(std::make_unique<WorkspaceKeeper>(
          *this, folders,
          WorkspaceKeeper::Pages{[this] { return gather(); },
                                 [this](const Workspace& workspace) { showWorkspace(workspace); }})) {
    undo_.setUndoLimit(200);
    addPage(master_, tr("Master"), tr("Read and write devices"));
    addPage(slave_, tr("Slave"), tr("Emulate devices"));
    addPage(monitor_, tr("Monitor"), tr("Listen to a bus, or open a capture"));
    addPage(scan_, tr("Scan"), tr("Find, survey and check devices"));
    addPage(learn_, tr("Learn"), tr("Take a frame and its CRC apart"));
    navigation_->setFixedWidth(fontMetrics().averageCharWidth() * 13);
    navigation_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(navigation_, &QListWidget::currentRowChanged, pages_, [this](int current) {
        // On a small screen, the widest page must not make the others scroll.
        for (int index = 0; index < pages_->count(); ++index) {
            const auto policy = index == current ? QSizePolicy::Preferred : QSizePolicy::Ignored;
            pages_->widget(index)->setSizePolicy(policy, policy);
        }
        // The focus would otherwise fall on the new page's first control, which can be the baud rate of a live port.
        navigation_->setFocus();
        pages_->setCurrentIndex(current);
    });
    connect(pages_, &QStackedWidget::currentChanged, this, &MainWindow::updateStatus);
    navigation_->setCurrentRow(0);
    setCentralWidget(new OverflowArea(widgetOf(padded(row({navigation_, column({banner_, pages_})})))));
    connectPages();
    makeMenus();
    setAcceptDrops(true);

    statusBar()->addWidget(status_, 1);
    connect(&statusTimer_, &QTimer::timeout, this, &MainWindow::updateStatus);
    statusTimer_.start(500ms);
    keeper_->begin(keeper_->blankWorkspace());
    greet();
    updateStatus();
    resize(QSize(1280, 720).boundedTo(screen()->availableSize()));
    preferences_.restoreLayout(*this);
}

MainWindow::~MainWindow() {
    // The pages refer to the members, and the later ones to the master.
    hide();
    pages_->disconnect(this);
    while (pages_->count() > 0)
        delete pages_->widget(pages_->count() - 1);
}

void MainWindow::addPage(QWidget* page, const QString& title, const QString& purpose) {
    pages_->addWidget(page);
    auto* item = new QListWidgetItem(title, navigation_);
    item->setToolTip(purpose);
    item->setTextAlignment(Qt::AlignCenter);
    item->setSizeHint({1, fontMetrics().height() * 5 / 2});
}

void MainWindow::showPage(QWidget* page) {
    navigation_->setCurrentRow(pages_->indexOf(page));
}

void MainWindow::showPolledDevices() {
    master_->showTab(master_->devices());
    showPage(master_);
    master_->devices().points().view()->setFocus();
}

std::vector<BusPage*> MainWindow::busPages() const {
    return {master_, slave_, monitor_, scan_};
}

void MainWindow::connectPages() {
    for (const BusPage* page : busPages()) {
        connect(page->trafficPanel(), &TrafficPanel::openInLearn, this, [this](const Record& record) {
            showPage(learn_);
            learn_->open(record);
        });
        // With no file, the ports are remembered anyway and call for no saving.
        connect(&page->session(), &BusSession::configChanged, this, [this] {
            if (keeper_->hasFile())
                keeper_->markEdited();
        });
        connect(&page->session(), &BusSession::stateChanged, this, [this, page] {
            if (page->session().state().isOpen())
                banner_->withdrawSuggestion();
            if (page->session().state().isOpen() && page->session().config().port != kVirtualBusName)
                preferences_.setLastPorts(gatherPorts());
        });
    }
    for (const DeviceSignals* bank : std::initializer_list<DeviceSignals*>{&master_->bank(), &slave_->bank()})
        connect(bank, &DeviceSignals::edited, keeper_.get(), &WorkspaceKeeper::markEdited);
    connect(keeper_.get(), &WorkspaceKeeper::failed, this,
            [this](const Error& error) { banner_->offer(Tone::Bad, qs(error.message()), {tr("Close")}, {}); });
    const auto warn = [this](const QString& text) { banner_->offer(Tone::Bad, text, {tr("Close")}, {}); };
    connect(&master_->devices(), &DevicesPanel::logFailed, this, warn);
    for (const BusPage* page : busPages())
        connect(page->trafficPanel(), &TrafficPanel::recordingFailed, this, warn);

    const auto emulate = [this](const SlaveDefinition& device) {
        slave_->addDevice(device);
        showPage(slave_);
        slave_->points().view()->setFocus();
    };
    const auto poll = [this](const SlaveDefinition& device) {
        std::ignore = master_->bank().add({.name = device.name, .id = device.id, .points = pointsOf(device)});
        showPolledDevices();
    };
    connect(&master_->devices(), &DevicesPanel::emulateRequested, this, emulate);
    connect(monitor_, &MonitorPage::emulateRequested, this, emulate);
    connect(slave_, &SlavePage::pollRequested, this, poll);
    connect(monitor_, &MonitorPage::pollRequested, this, poll);
    connect(scan_, &ScanPage::masterWanted, this, &MainWindow::showPolledDevices);
}

void MainWindow::makeMenus() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    keeper_->addActions(*file);
    file->addSeparator();
    file->addAction(tr("&Quit"), QKeySequence(Qt::CTRL | Qt::Key_Q), this, &QWidget::close);

    QMenu* edit = menuBar()->addMenu(tr("&Edit"));
    edit->addActions({undo_.createUndoAction(this), undo_.createRedoAction(this)});
    edit->actions()[0]->setShortcuts(QKeySequence::Undo);
    edit->actions()[1]->setShortcuts(QKeySequence::Redo);

    QMenu* view = menuBar()->addMenu(tr("&View"));
    for (int index = 0; index < navigation_->count(); ++index)
        view->addAction(navigation_->item(index)->text(), QKeySequence(QString("Ctrl+%1").arg(index + 1)), this,
                        [this, index] { navigation_->setCurrentRow(index); });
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

    menuBar()->addMenu(tr("&Tools"))->addAction(tr("Try the &demo"), this, &MainWindow::startDemo);
    menuBar()->addMenu(tr("&Help"))->addAction(tr("&About RTU Lab"), this, [this] {
        QMessageBox::about(this, tr("About RTU Lab"),
                           tr("RTU Lab %1\n\nA Modbus RTU master, slave and analyser.\nIt uses Qt %2.")
                               .arg(QApplication::applicationVersion(), qVersion()));
    });
}

void MainWindow::greet() {
    if (const auto orphan = keeper_->findOrphan())
        banner_->offer(Tone::Warning, tr("RTU Lab was stopped while it had unsaved work."),
                       {tr("Recover it"), [this, orphan] { keeper_->recover(*orphan); }},
                       {tr("Discard it"), [orphan] { Recovery::discard(*orphan); }});
    else if (preferences_.isFirstStart())
        banner_->offer(Tone::Plain, tr("New here? The demo polls an emulated sensor, and needs no hardware."),
                       {tr("Try the demo"), [this] { startDemo(); }}, {tr("No, thanks")});
}

Workspace MainWindow::gatherPorts() const {
    return {master_->session().config(), slave_->session().config(), monitor_->session().config()};
}

Workspace MainWindow::gather() const {
    Workspace workspace = gatherPorts();
    workspace.quickRead = master_->quickRead().aim();
    workspace.devices = master_->bank().devices();
    workspace.slaves = slave_->bank().devicesWithValues();
    return workspace;
}

void MainWindow::showWorkspace(const Workspace& workspace) {
    for (BusPage* page : busPages())
        page->session().close();
    undo_.clear();
    banner_->hide();
    master_->session().setConfig(workspace.masterPort);
    slave_->session().setConfig(workspace.slavePort);
    monitor_->session().setConfig(workspace.monitorPort);
    master_->quickRead().aimAt(workspace.quickRead);
    master_->bank().load(workspace.devices);
    slave_->bank().load(workspace.slaves);
    if (!workspace.devices.empty())
        master_->showTab(master_->devices());
}

void MainWindow::startDemo() {
    keeper_->afterSettling([this] {
        const SlaveDefinition sensor = demoSensor();
        const PortConfig bus{std::string(kVirtualBusName)};
        Points polled = *sensor.points;
        polled[0].plotted = polled[1].plotted = true;
        keeper_->begin({bus,
                        bus,
                        bus,
                        {sensor.id, sensor.points->front().block().spanning(sensor.points->back().block())},
                        {{.name = sensor.name, .id = sensor.id, .points = share(polled)}},
                        {sensor}});
        slave_->session().open();
        // The first request must find the sensor listening.
        slave_->session().connection().call([] {});
        master_->devices().setPolling(true);
        showPage(master_);
    });
}

void MainWindow::openFile(const std::string& path) {
    const QString suffix = QFileInfo(qs(path)).suffix().toLower();
    if (CaptureReader::isCapture(path)) {
        showPage(monitor_);
        monitor_->trafficPanel()->openCapture(path);
    } else if (suffix == "log" || (suffix == "txt" && pages_->currentWidget() == learn_)) {
        showPage(learn_);
        learn_->openTextFile(path);
    } else if (suffix == "csv" || suffix == "tsv" || suffix == "txt") {
        importMapFile(this, path, [this](const std::string& name, Points points) {
            if (pages_->currentWidget() == slave_)
                return slave_->addDevice({.name = name, .points = share(std::move(points))});
            master_->devices().addDevice(name, share(std::move(points)));
            showPolledDevices();
        });
    } else {
        keeper_->open(path);
    }
}

void MainWindow::keepUnsavedWork() {
    keeper_->keepSafe();
}

void MainWindow::updateStatus() {
    const auto* page = dynamic_cast<BusPage*>(pages_->currentWidget());
    const QString state = master_->bank().isPolling() ? tr("● Logging") : tr("◌ The log waits for polling");
    const QString logging = master_->devices().isLogging() ? state + "      " : QString();
    status_->setText(logging + (page != nullptr ? page->session().summary() : QString()));
}

void MainWindow::closeEvent(QCloseEvent* event) {
    preferences_.saveLayout(*this);
    if (!isWindowModified())
        return;
    event->ignore();
    keeper_->afterSettling([this] {
        keeper_->close();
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
