#include "ui/slave/slave_page.h"

#include "ui/points/device_list.h"
#include "ui/points/points_panel.h"
#include "ui/slave/faults_panel.h"
#include "ui/slave/missing_panel.h"
#include "ui/slave/raw_values_panel.h"
#include "ui/slave/slave_dialog.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"
#include "ui/widgets/table_view.h"

#include <QMenu>
#include <QTabWidget>

namespace rtulab::ui {
namespace {

enum Tab { PointsTab, RegistersTab, FaultsTab, MissingTab };

QString withCount(const QString& title, std::size_t count) {
    return count > 0 ? QString("%1 (%2)").arg(title).arg(count) : title;
}

} // namespace

SlavePage::SlavePage(QUndoStack& undo, const UserFolders& folders)
    : bank_(undo), message_(new MessageLine), list_(new DeviceList(tr("Emulated devices"), message_, folders)),
      points_(new PointsPanel(PointUse::Served,
                              [this](const Point& point, std::size_t index) { return live(point, index); })),
      tabs_(named(new QTabWidget, tr("Device's views"))) {
    setEmptyText(
        points_->view(),
        tr("No points yet. Choose a ready-made profile under Add, import a map, or add plain ranges under Registers."));
    tabs_->addTab(widgetOf(padded(column({points_}))), tr("Points"));
    tabs_->addTab(new RawValuesPanel(bank_), tr("Registers"));
    tabs_->addTab(new FaultsPanel(bank_), tr("Faults"));
    tabs_->addTab((new MissingModel(bank_, tabs_))->makePanel(), tr("Missing addresses"));
    assemble(bank_.session(), BusRole::Slave, widgetOf(column({message_, row({list_, tabs_})})));
    connectList();
    connectPoints();
    connect(&bank_, &DeviceSignals::devicesChanged, this, &SlavePage::showDevices);
    connect(&sampler_, &QTimer::timeout, this, [this] {
        for (const Track& track : trends().tracks())
            bank_.sample(track.slave, track.point.block(),
                         [this, slave = track.slave](const BlockValues& values, Instant time) {
                             trends().add(slave, values, time);
                         });
    });
    connect(&bank_, &DeviceSignals::valuesChanged, points_, [this] {
        points_->model().refresh();
        tabs_->setTabText(MissingTab, withCount(tr("Missing addresses"), bank_.snapshot().missing.size()));
    });
}

void SlavePage::addDevice(SlaveDefinition device) {
    message_->accepts(bank_.add(std::move(device)));
}

void SlavePage::connectList() {
    list_->follow(bank_);
    connect(list_, &DeviceList::added, this, [this](const std::string& name, const PointList& points) {
        addDevice(
            {.name = name, .id = bank_.current() != nullptr ? bank_.current()->id : SlaveId{1}, .points = points});
    });
    QMenu* menu = list_->deviceMenu();
    menu->addAction(tr("Settings…"), this, [this] { (new SlaveDialog(bank_, this))->open(); });
    menu->addAction(tr("Poll it from the Master page"), this, [this] { emit pollRequested(*bank_.current()); });
    menu->addAction(tr("Remove"), this, [this] {
        // Its present values go into the definition first, so that undoing brings them back.
        const SlaveDefinition withValues = bank_.devicesWithValues()[bank_.currentIndex()];
        message_->accepts(
            bank_.editCurrent(tr("keep the values"), [&](SlaveDefinition& device) { device = withValues; })
                .and_then([this] { return bank_.removeCurrent(); }));
    });
}

void SlavePage::connectPoints() {
    connect(points_, &PointsPanel::pointsEdited, this, [this](const PointList& points, const QString& action) {
        points_->message()->accepts(
            bank_.editCurrent(action, [&](SlaveDefinition& device) { device.points = points; }));
    });
    connect(&points_->model(), &PointsModel::valueEdited, this, [this](const Point& point, const QString& text) {
        const auto words = parseShown(point, text.toStdString()).and_then([&](const Value& value) {
            return encodePoint(point, value, bank_.snapshot().store.values(point.block())[0]);
        });
        if (points_->message()->accepts(words))
            bank_.setValues({{point.block(), *words}});
    });
    QPushButton* release = button(tr("Release"), [this] {
        const std::vector<int> rows = selectedRows(points_->view());
        for (const std::size_t index : std::set(bank_.snapshot().held))
            if (index < points_->model().points().size() &&
                (rows.empty() || std::ranges::binary_search(rows, static_cast<int>(index))))
                bank_.release(points_->model().points()[index].block());
    });
    release->setToolTip(tr("Lets held points follow their generators again: the selected ones, or else all"));
    points_->addLeadingButton(release);
}

LivePoint SlavePage::live(const Point& point, std::size_t index) const {
    const DeviceSnapshot& snapshot = bank_.snapshot();
    const auto cells = snapshot.store.cells(point.block());
    if (cells.size() != point.block().size())
        return {};
    const bool held = snapshot.held.contains(index);
    QStringList parts{held                 ? tr("Held")
                      : generatorOf(point) ? qs(printable(point.served))
                                           : QString(),
                      usageText(cells[0].reads, cells[0].writes)};
    parts.removeAll(QString());
    return {snapshot.store.values(point.block()),
            false,
            bank_.isLit(point.table, point.address),
            true,
            {parts.join("; "), held ? Tone::Warning : Tone::Muted}};
}

void SlavePage::showDevices() {
    const SlaveDefinition* current = bank_.current();
    trends().plotTicked(bank_.devices());
    trends().tracks().empty() ? sampler_.stop() : sampler_.start(200ms);
    tabs_->setEnabled(current != nullptr);
    tabs_->setTabText(FaultsTab, withCount(tr("Faults"), current != nullptr ? current->faults.size() : 0));
    points_->model().setPoints(current != nullptr ? current->points : share({}));
}

} // namespace rtulab::ui
