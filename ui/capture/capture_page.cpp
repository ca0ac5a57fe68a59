#include "ui/capture/capture_page.h"

#include "ui/monitor/overheard_panel.h"
#include "ui/session/bus_session.h"
#include "ui/session/timebase.h"
#include "ui/session/traffic_files.h"
#include "ui/traffic/traffic_panel.h"
#include "ui/traffic/writes_panel.h"
#include "ui/trend/trend_page.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/tool_row.h"

#include <QComboBox>
#include <QFileInfo>
#include <QSplitter>
#include <QString>
#include <QStringList>
#include <QTabWidget>
#include <QToolButton>
#include <QVBoxLayout>

namespace rtulab::ui {

CapturePage::CapturePage(const Context& outer, const std::string& path)
    : runtime_(document_),
      sessions_(document_, runtime_,
                CaptureReader::isCapture(path) || QFileInfo(qs(path)).suffix().contains("cap") ? Timebase::Recorded
                                                                                               : Timebase::Numbered),
      context_{document_, runtime_, sessions_, outer.navigator, outer.folders, outer.ports},
      tabs_(named(new QTabWidget, tr("Views of the capture"))) {
    const QString name = QFileInfo(qs(path)).fileName();
    Workspace workspace;
    const BusId bus = workspace.addBus(Role::Monitor).id;
    document_.reset(workspace);
    BusSession& session = *sessions_.find(bus);
    loader_.emplace(session, path);
    traffic_ = new TrafficPanel(context_, session);
    auto* trend = new TrendPage(context_, [name] { return name; });
    auto* values = new QSplitter(Qt::Vertical);
    values->addWidget(new OverheardPanel(context_, session, outer.document, this, {}));
    values->addWidget(trend);
    values->setSizes({300, 260});
    trend->hide();
    connect(&sessions_.trends(), &TrendSet::tracksChanged, trend,
            [this, trend] { trend->setHidden(sessions_.trends().tracks().empty()); });
    tabs_->setDocumentMode(true);
    tabs_->addTab(traffic_, tr("Traffic"));
    tabs_->addTab(values, tr("Values and trend"));
    tabs_->addTab(new WritesPanel(context_), tr("Writes"));
    QToolButton* maps = toolButton(Icon::Import, tr("Use a map…"));
    maps->setToolTip(tr("Import a register map for the slaves in this file"));
    connect(maps, &QToolButton::clicked, findCommand(this, Command::ImportMap), &CommandAction::run);
    tabs_->setCornerWidget(maps);
    auto* status = new MessageLine;
    QVBoxLayout* layout = stack({makeServerChoice(), tabs_, status});
    layout->setStretchFactor(tabs_, 1);
    setContent(layout);
    setStartFocus(this, traffic_);
    addActions(traffic_->actions());
    addActions(trend->actions());
    connect(&*loader_, &CaptureLoader::statusChanged, status,
            [status](Tone tone, const QString& text) { status->say(tone, text); });
    connect(&session.files(), &TrafficFiles::statusChanged, this,
            [this](Tone tone, const QString& text) { context_.message().say(tone, text); });
    loader_->load();
}

CapturePage::~CapturePage() {
    // The panels refer to our members.
    delete tabs_;
}

QWidget* CapturePage::inspector() {
    return traffic_->inspector();
}

QWidget* CapturePage::makeServerChoice() {
    QComboBox* box = comboBox(tr("Server in the capture"), {});
    box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    QWidget* choice = new ToolRow({tr("Server"), box, Stretch{}});
    choice->hide();
    connect(&*loader_, &CaptureLoader::serversFound, this,
            [box, choice](const QStringList& servers, const QString& shown) {
                box->clear();
                box->addItems(servers);
                box->setCurrentText(shown);
                choice->setVisible(servers.size() > 1);
            });
    // The same address on another server is another device, with another map.
    connect(box, &QComboBox::textActivated, this, [this](const QString& server) {
        std::ignore = document_.edit({}, [](Workspace& workspace) { workspace.buses[0].devices.clear(); });
        sessions_.writes().clear();
        loader_->load(server.toStdString());
    });
    return choice;
}

} // namespace rtulab::ui
