#include "ui/slave/slave_page.h"

#include "core/model/emulation.h"
#include "core/registers/generator.h"
#include "ui/points/device_list.h"
#include "ui/points/points_panel.h"
#include "ui/registers/value_status.h"
#include "ui/slave/faults_panel.h"
#include "ui/slave/missing_panel.h"
#include "ui/slave/raw_values_panel.h"
#include "ui/slave/slave_dialog.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/table_view.h"

#include <QMenu>
#include <QPushButton>
#include <QTabWidget>
#include <QTableView>

namespace rtulab::ui {
namespace {

enum Tab { PointsTab, RegistersTab, FaultsTab, MissingTab };

QString withCount(const QString& title, std::size_t count) {
    return count > 0 ? QString("%1 (%2)").arg(title).arg(count) : title;
}

} // namespace

SlavePage::SlavePage(Document& document, Runtime& runtime, SlaveBus& bus, const UserFolders& folders)
    : BusPage(runtime), values_(runtime.values()), bus_(bus), serving_(document, bus), selection_(document, bus),
      message_(new MessageLine), list_(new DeviceList(tr("Emulated devices"), selection_, message_, folders)),
      points_(new PointsPanel(PointUse::Served, [this](const Point& point) { return live(point); })),
      tabs_(named(new QTabWidget, tr("Device's views"))), missing_(new MissingModel(selection_, tabs_)) {
    setEmptyText(
        points_->view(),
        tr("No points yet. Choose a ready-made profile under Add, import a map, or add plain ranges under Registers."));
    tabs_->addTab(widgetOf(padded(column({points_}))), tr("Points"));
    tabs_->addTab(new RawValuesPanel(selection_, values_, bus_), tr("Registers"));
    tabs_->addTab(new FaultsPanel(selection_), tr("Faults"));
    tabs_->addTab(missing_->makePanel(), tr("Missing addresses"));
    assemble(serving_, widgetOf(column({message_, row({list_, tabs_})})));
    connectList();
    connectPoints();

    connect(&selection_, &DeviceSelection::changed, this, &SlavePage::showDevices);
    connect(&trendTimer_, &QTimer::timeout, &trends(), &TrendSet::askForValues);
    connect(&values_, &LiveValues::changed, this, [this](DeviceId device) {
        if (device == selection_.currentId())
            showValues();
    });
    showDevices();
}

void SlavePage::addDevice(const Device& device) {
    message_->accepts(selection_.editBus(tr("add a device"), [&](Bus& bus) { addEmulatedDevice(bus, device); }));
}

void SlavePage::connectList() {
    connect(list_, &DeviceList::added, this, [this](const std::string& name, const PointList& points) {
        addDevice({.name = name,
                   .slave = selection_.current() != nullptr ? selection_.current()->slave : SlaveId{1},
                   .points = points});
    });
    QMenu* menu = list_->deviceMenu();
    menu->addAction(tr("Settings…"), this, [this] { (new SlaveDialog(selection_, this))->open(); });
    menu->addAction(tr("Poll it from the Master page"), this, [this] { emit pollRequested(*selection_.current()); });
    menu->addAction(tr("Remove"), this, [this] {
        // Its present values go into the document first, so that undoing brings them back.
        message_->accepts(
            selection_
                .editCurrent(tr("keep the values"), [this](Device& device) { device = bus_.withLiveValues(device); })
                .and_then([this] { return selection_.removeCurrent(); }));
    });
}

void SlavePage::connectPoints() {
    connect(points_, &PointsPanel::pointsEdited, this, [this](const PointList& points, const QString& action) {
        points_->message()->accepts(selection_.editCurrent(action, [&](Device& device) { setPoints(device, points); }));
    });
    connect(&points_->model(), &PointsModel::valueEdited, this, [this](const Point& point, const QString& text) {
        points_->message()->accepts(bus_.setPoint(selection_.currentId(), point.id, text.toStdString()));
    });
    QPushButton* releasing = button(tr("Release"), [this] { release(); });
    releasing->setToolTip(tr("Lets held points follow their generators again: the selected ones, or else all"));
    points_->addLeadingButton(releasing);
}

void SlavePage::release() {
    const std::vector<int> rows = selectedRows(points_->view());
    std::vector<PointId> chosenPoints;
    for (int index = 0; const Point& point : points_->model().points())
        if (rows.empty() || std::ranges::binary_search(rows, index++))
            chosenPoints.push_back(point.id);
    points_->message()->accepts(bus_.release(selection_.currentId(), chosenPoints));
}

LivePoint SlavePage::live(const Point& point) const {
    const LiveValue value = values_.value(selection_.currentId(), point);
    const bool generated = generatorOf(point).has_value();
    const bool held = generated && value.held;
    QStringList parts{held ? tr("Held") : generated ? qs(printable(point.served)) : QString(), usageText(value)};
    parts.removeAll(QString());
    return {value, true, {parts.join("; "), held ? Tone::Warning : Tone::Muted}};
}

void SlavePage::showDevices() {
    const Device* current = selection_.current();
    trends().plotTicked(selection_.devices());
    trends().askForValues();
    trends().tracks().empty() ? trendTimer_.stop() : trendTimer_.start(500ms);
    tabs_->setEnabled(current != nullptr);
    tabs_->setTabText(FaultsTab, withCount(tr("Faults"), current != nullptr ? current->emulation.faults.size() : 0));
    points_->model().setPoints(current != nullptr ? current->points : share({}), selection_.currentId());
    showValues();
}

void SlavePage::showValues() {
    // Asking is what keeps the device being sampled.
    if (!isVisible())
        return;
    points_->model().refresh();
    const auto& missing = values_.missing(selection_.currentId());
    missing_->setMissing(missing);
    tabs_->setTabText(MissingTab, withCount(tr("Missing addresses"), missing.size()));
}

} // namespace rtulab::ui
