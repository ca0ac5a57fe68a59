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
    Workspace workspace;
    const BusId bus = workspace.addBus(Role::Monitor).id;
    document_.reset(workspace);
    BusSession& session = *sessions_.find(bus);
    loader_.emplace(session, path);
    traffic_ = new TrafficPanel(context_, session);
    auto* trend = new TrendPage(context_, [path] { return QFileInfo(qs(path)).fileName(); });
    tabs_->setDocumentMode(true);
    tabs_->addTab(traffic_, tr("Traffic"));
    tabs_->addTab(new OverheardPanel(context_, session, outer.document, this, {}), tr("Values"));
    tabs_->addTab(trend, tr("Trend"));
    tabs_->addTab(new WritesPanel(context_), tr("Writes"));
    connect(&sessions_.trends(), &TrendSet::tracksChanged, trend, [this, trend] {
        const std::size_t count = sessions_.trends().tracks().size();
        tabs_->setTabText(tabs_->indexOf(trend), count > 0 ? tr("Trend (%1)").arg(count) : tr("Trend"));
    });
    connect(&document_, &Document::changed, this,
            [this] { hasTypedNames_ = hasTypedNames_ || document_.undoName() == phrase("naming overheard values"); });
    offerIf(
        this, Command::Undo, [this] { document_.undo(); }, [this] { return document_.undoName().has_value(); });
    offerIf(
        this, Command::Redo, [this] { document_.redo(); }, [this] { return document_.redoName().has_value(); });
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

QString CapturePage::unsavedWork() const {
    return hasTypedNames_ ? tr("The names and types that you gave in a capture go with its tab, unless you have kept "
                               "them with File, Export the map.")
                          : QString();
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
