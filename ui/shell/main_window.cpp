#include "ui/shell/main_window.h"

#include "core/slave/demo.h"
#include "ui/learn/learn_page.h"
#include "ui/master/master_page.h"
#include "ui/master/quick_read_panel.h"
#include "ui/shell/preferences.h"
#include "ui/slave/slave_page.h"
#include "ui/traffic/traffic_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/message_line.h"

#include <QActionGroup>
#include <QApplication>
#include <QListWidget>
#include <QMenuBar>
#include <QMessageBox>
#include <QStackedWidget>
#include <QStatusBar>

namespace rtulab::ui {

void prepareApplication() {
    QApplication::setOrganizationName("rtulab");
    QApplication::setApplicationName("rtulab");
    QApplication::setApplicationDisplayName("RTU Lab");
    applyStyle();
    applyTheme(preferences::theme());
    setTranslator([](std::string_view english) {
        return QCoreApplication::translate("core", std::string(english).c_str()).toStdString();
    });
}

MainWindow::MainWindow()
    : navigation_(named(new QListWidget, tr("Pages"))), pages_(new QStackedWidget), master_(new MasterPage),
      slave_(new SlavePage), learn_(new LearnPage(master_->link())), welcome_(makeWelcome()),
      status_(named(plainLabel(), tr("Counters"))) {
    addPage(master_, tr("Master"), tr("Read and write a device"));
    addPage(slave_, tr("Slave"), tr("Emulate devices"));
    addPage(learn_, tr("Learn"), tr("Take a frame and its CRC apart"));
    for (const BusPage* page : busPages())
        connect(page->trafficPanel(), &TrafficPanel::openInLearn, this, [this](const Record& record) {
            showPage(learn_);
            learn_->open(record);
        });
    navigation_->setFixedWidth(fontMetrics().averageCharWidth() * 13);
    navigation_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(navigation_, &QListWidget::currentRowChanged, pages_, &QStackedWidget::setCurrentIndex);
    connect(pages_, &QStackedWidget::currentChanged, this, &MainWindow::updateStatus);
    navigation_->setCurrentRow(0);
    setCentralWidget(widgetOf(row({navigation_, column({welcome_, pages_})}), 6));
    welcome_->setVisible(preferences::isFirstStart());
    makeMenus();

    statusBar()->addWidget(status_, 1);
    connect(&statusTimer_, &QTimer::timeout, this, &MainWindow::updateStatus);
    statusTimer_.start(500ms);
    updateStatus();
    setWindowTitle(tr("RTU Lab"));
    resize(1280, 720);
    preferences::restoreLayout(*this);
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

std::vector<BusPage*> MainWindow::busPages() const {
    return {master_, slave_};
}

QWidget* MainWindow::makeWelcome() {
    auto* text = new MessageLine;
    QHBoxLayout* layout = row({text, button(tr("Try the demo"), [this] { startDemo(); }),
                               button(tr("No, thanks"), [this] { welcome_->hide(); })});
    layout->setStretchFactor(text, 1);
    QWidget* welcome = widgetOf(layout);
    text->say(Tone::Plain, tr("New here? The demo polls an emulated sensor, and needs no hardware."));
    return welcome;
}

void MainWindow::makeMenus() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    file->addAction(tr("&Quit"), QKeySequence(Qt::CTRL | Qt::Key_Q), this, &QWidget::close);

    QMenu* view = menuBar()->addMenu(tr("&View"));
    for (int index = 0; index < navigation_->count(); ++index)
        view->addAction(navigation_->item(index)->text(), QKeySequence(QString("Ctrl+%1").arg(index + 1)), this,
                        [this, index] { navigation_->setCurrentRow(index); });
    view->addSeparator();
    auto* themes = new QActionGroup(this);
    for (const auto& [theme, title] : {std::pair(Theme::System, tr("&System colours")),
                                       std::pair(Theme::Light, tr("&Light")), std::pair(Theme::Dark, tr("&Dark"))}) {
        QAction* action = themes->addAction(view->addAction(title, this, [choice = theme] {
            preferences::setTheme(choice);
            applyTheme(choice);
        }));
        action->setCheckable(true);
        action->setChecked(theme == preferences::theme());
    }

    QMenu* tools = menuBar()->addMenu(tr("&Tools"));
    tools->addAction(tr("Try the &demo"), this, &MainWindow::startDemo);

    menuBar()->addMenu(tr("&Help"))->addAction(tr("&About RTU Lab"), this, [this] {
        QMessageBox::about(this, tr("About RTU Lab"),
                           tr("RTU Lab %1\n\nA Modbus RTU master, slave and analyser.\nIt uses Qt %2.")
                               .arg(QApplication::applicationVersion(), qVersion()));
    });
}

void MainWindow::startDemo() {
    welcome_->hide();
    for (BusPage* page : busPages()) {
        page->session().close();
        page->session().setConfig({std::string(kVirtualBusName)});
    }
    const SlaveDefinition sensor = demoSensor();
    slave_->bank().replaceAll({sensor});
    slave_->session().open();
    // The first request must find the sensor listening.
    slave_->session().connection().call([] {});
    master_->quickRead().aimAt(sensor.id, sensor.points->front().block().spanning(sensor.points->back().block()));
    master_->quickRead().setPolling(true);
    showPage(master_);
}

void MainWindow::updateStatus() {
    const auto* page = dynamic_cast<BusPage*>(pages_->currentWidget());
    status_->setText(page != nullptr ? page->session().summary() : QString());
}

void MainWindow::closeEvent(QCloseEvent* /*event*/) {
    preferences::saveLayout(*this);
}

} // namespace rtulab::ui
