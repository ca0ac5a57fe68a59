#include "ui/monitor/overheard_panel.h"

#include "core/model/emulation.h"
#include "ui/points/import_dialog.h"
#include "ui/points/map_saving.h"
#include "ui/points/profile_menu.h"
#include "ui/session/bus_session.h"
#include "ui/session/preferences.h"
#include "ui/session/timebase.h"
#include "ui/session/traffic_model.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/tool_row.h"

#include <QFormLayout>
#include <QLineEdit>
#include <QMenu>
#include <QShowEvent>
#include <QSplitter>
#include <QString>
#include <QVBoxLayout>
#include <algorithm>
#include <functional>
#include <set>
#include <span>

namespace rtulab::ui {

namespace {

class SlavesDialog final : public FormDialog {
public:
    using Apply = std::function<Result<>(const std::vector<SlaveId>&)>;

    SlavesDialog(Apply done, QWidget* parent)
        : FormDialog(OverheardPanel::tr("Use the map"), OverheardPanel::tr("Use it"), parent), done_(std::move(done)) {
        auto* form = new QFormLayout;
        slaves_ = addRow(form, lineEdit(OverheardPanel::tr("For the slaves")));
        slaves_->setPlaceholderText(OverheardPanel::tr("as in 17, or 2,10-20"));
        body()->addLayout(form);
        setMinimumWidth(360);
    }

protected:
    Result<> apply() override { return parseSlaveList(InputReader::text(slaves_)).and_then(done_); }

private:
    Apply done_;
    QLineEdit* slaves_;
};

} // namespace

OverheardPanel::OverheardPanel(const Context& context, BusSession& session, const Document& workspace, QWidget* page,
                               std::vector<LayoutItem> leading)
    : context_(context), session_(session), workspace_(workspace),
      picture_(context.runtime.values().picture(session.bus().id())), slaves_(picture_), values_(context, session),
      slavesView_(new DataTable(tr("Slaves overheard"), slaves_)), message_(new MessageLine) {
    const bool isLive = context.sessions.timebase() == Timebase::Live;
    auto* valuesView = new DataTable(tr("Values overheard"), values_, DataTable::Selects::Cells);
    Preferences(context.folders).rememberColumns(*valuesView, "overheard");
    slavesView_->setEmptyState(isLive ? tr("Choose the port above, and start listening. This bus never sends.")
                                      : tr("No slave was addressed."));
    valuesView->setEmptyState(
        tr("The values that slaves give or accept appear here. Type to name one, or tick it to plot it."));
    slavesView_->setContextCommands(
        {Command::ImportMap, Command::ExportMap, Command::CloneToEmulate, Command::CloneToPoll});

    const auto hasValues = [this] { return !picture_.values().empty(); };
    const auto cloning = [&](Command command, Role role) {
        return commandButton(offerIf(
            page, command,
            [this, role] {
                for (const Device& device : clones())
                    context_.navigator.addDevice(role, device);
            },
            hasValues));
    };
    offerImports(page, [this](const std::string& name, Points points) { useMap(name, share(std::move(points))); });
    offerIf(
        page, Command::ExportMap, [this] { saveMap(); }, hasValues);
    leading.insert(leading.end(),
                   {toolMenu(Icon::Import, tr("Use a map"), [this](QMenu& menu) { fillMapMenu(menu); }),
                    valuesView->takeFilterBox(), Stretch{}, cloning(Command::CloneToEmulate, Role::Slave),
                    cloning(Command::CloneToPoll, Role::Master),
                    commandButton(findCommand(page, Command::ExportMap), tr("Save as a map…"))});
    auto* tables = new QSplitter(Qt::Vertical);
    tables->addWidget(slavesView_);
    tables->addWidget(valuesView);
    tables->setSizes({96, 400});
    tables->setStretchFactor(1, 1);
    QVBoxLayout* layout = stack({new ToolRow(leading), tables, message_});
    layout->setStretchFactor(tables, 1);
    setLayout(layout);

    connect(&session_, &BusSession::recordsArrived, this, [this] {
        if (isVisible() && (!refresher_.isActive() || refresher_.remainingTime() > 100))
            refresher_.start(100ms);
    });
    connect(&session_.traffic(), &TrafficModel::cleared, this, &OverheardPanel::refresh);
    connect(&refresher_, &QTimer::timeout, this, &OverheardPanel::refresh);
}

void OverheardPanel::refresh() {
    picture_.values().empty() || !isVisible() ? refresher_.stop() : refresher_.start(1s);
    slaves_.refresh();
    values_.refresh();
    message_->say(Tone::Warning,
                  picture_.isFull() ? tr("Only the first %L1 addresses overheard are kept.").arg(BusPicture::kMaxValues)
                                    : QString());
}

void OverheardPanel::fillMapMenu(QMenu& menu) {
    constexpr qsizetype kMaxMapsOffered = 30;
    addCommands(menu, this, {Command::ImportMap, Command::PasteMap});
    menu.addSeparator();
    std::set<PointList> offered;
    for (const Bus& bus : workspace_.workspace().buses)
        for (const Device& device : bus.devices)
            if (!device.points->empty() && menu.actions().size() < kMaxMapsOffered &&
                offered.insert(device.points).second)
                menu.addAction(tr("As %1 on %2").arg(literal(device.name), literal(bus.name)), this,
                               [this, device] { useMap(device.name, device.points); });
    addProfiles(menu, context_, [this](const std::string& name, const PointList& points) { useMap(name, points); });
}

std::vector<SlaveId> OverheardPanel::chosenSlaves() const {
    std::vector<SlaveId> slaves;
    for (const int row : slavesView_->selectedRows())
        slaves.push_back(slaves_.slaveAt(row));
    if (slaves.empty())
        for (const auto& entry : picture_.slaves())
            if (entry.first != SlaveId::Broadcast)
                slaves.push_back(entry.first);
    return slaves;
}

void OverheardPanel::useMap(const std::string& name, const PointList& points) {
    const std::vector<SlaveId> slaves = chosenSlaves();
    // One map seldom fits all the slaves of a bus, and a wrong one would show wrong values.
    const auto apply = [this, name, points](const std::vector<SlaveId>& chosenOnes) {
        return context_.document.editBus(session_.bus().id(), phrase("using a map"), [&](Bus& bus) {
            std::erase_if(bus.devices,
                          [&](const Device& device) { return std::ranges::count(chosenOnes, device.slave) > 0; });
            for (const SlaveId slave : chosenOnes)
                bus.devices.push_back(
                    {.name = name.empty() ? phrase("Device") : name, .slave = slave, .points = points});
        });
    };
    if (slavesView_->currentRow() || slaves.size() == 1)
        context_.accepts(apply(slaves));
    else
        (new SlavesDialog(apply, this))->open();
}

std::vector<Device> OverheardPanel::clones() {
    std::vector<Device> devices;
    for (const SlaveId slave : chosenSlaves()) {
        const std::vector<Device>& known = session_.bus().definition().devices;
        const auto mapped = std::ranges::find(known, slave, &Device::slave);
        std::vector<BlockValues> values;
        for (const Point& point : mapped != known.end() ? *mapped->points : std::span<const Point>())
            if (const Words words = context_.runtime.values().value(mapped->id, point).words; !words.empty())
                values.push_back({point.block(), words});
        if (!values.empty())
            devices.push_back(cloneOf(*mapped, values));
        else if (Points points = picture_.pointsOf(slave); !points.empty())
            devices.push_back({.name = phrase("Overheard"), .slave = slave, .points = share(std::move(points))});
    }
    context_.message().say(Tone::Warning,
                           devices.empty() ? tr("No values have been overheard from that slave yet.") : QString());
    return devices;
}

void OverheardPanel::saveMap() {
    const std::vector<Device> devices = clones();
    if (devices.size() > 1)
        context_.message().say(Tone::Warning, tr("Select one slave first."));
    if (devices.size() == 1)
        askToSaveMap(&context_.message(), devices[0].points, QString("slave-%1.csv").arg(number(devices[0].slave)));
}

} // namespace rtulab::ui
