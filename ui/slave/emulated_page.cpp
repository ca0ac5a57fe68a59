#include "ui/slave/emulated_page.h"

#include "core/registers/generator.h"
#include "core/runtime/slave_bus.h"
#include "ui/connection/start_button.h"
#include "ui/points/points_model.h"
#include "ui/points/points_panel.h"
#include "ui/session/bus_session.h"
#include "ui/session/device_link.h"
#include "ui/slave/faults_panel.h"
#include "ui/slave/missing_panel.h"
#include "ui/slave/raw_values_panel.h"
#include "ui/slave/slave_dialog.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/overflow_area.h"

#include <QShowEvent>
#include <QString>
#include <QTabWidget>
#include <QWidget>
#include <algorithm>

namespace rtulab::ui {
namespace {

enum Tab { PointsTab, RegistersTab, FaultsTab, MissingTab };

QString withCount(const QString& title, std::size_t count) {
    return count > 0 ? QString("%1 (%2)").arg(title).arg(count) : title;
}

} // namespace

EmulatedPage::EmulatedPage(const Context& context, BusSession& session, DeviceId device)
    : DevicePage(context, session, device), bus_(dynamic_cast<SlaveBus&>(session.bus())),
      tabs_(named(new QTabWidget, tr("Device's views"))), missing_(new MissingModel(link(), tabs_)) {
    auto* registers = new RawValuesPanel(link(), bus_);
    tabs_->setDocumentMode(true);
    tabs_->addTab(&points(), tr("Points"));
    tabs_->addTab(registers, tr("Registers"));
    tabs_->addTab(new OverflowArea(new FaultsPanel(link())), tr("Faults"));
    tabs_->addTab(missing_->makePanel(), tr("Missing"));
    offer(this, Command::DeviceSettings, [this] { (new SlaveDialog(link(), this))->open(); });
    CommandAction* releasing = offerIf(
        this, Command::Release, [this] { release(); },
        [this] {
            return std::ranges::any_of(*link().device().points,
                                       [](const Point& point) { return generatorOf(point).has_value(); });
        });
    assemble({startButton(this, session, tr("Start answering")), commandButton(releasing, tr("Release"))}, tabs_, {});
    setStartFocus(this, &points());
    connect(&points(), &PointsPanel::valuesEdited, this, &EmulatedPage::setValues);
    connect(registers, &RawValuesPanel::valuesEdited, this, &EmulatedPage::setValues);
    connect(&points().model(), &PointsModel::allWanted, this,
            [this] { bus_.sampleNow(link().device().id, *link().device().points); });
    connect(tabs_, &QTabWidget::currentChanged, this, [this] {
        setStartFocus(this, tabs_->currentIndex() == PointsTab ? &points() : static_cast<QWidget*>(tabs_));
        link().context().navigator.inspect(inspector());
    });
    connect(&link(), &DeviceLink::changed, this, &EmulatedPage::showCounts);
    connect(&context.runtime.values(), &LiveValues::changed, this, [this](DeviceId changed) {
        if (changed == link().device().id)
            showCounts();
    });
}

void EmulatedPage::select(const std::vector<PointId>& wanted) {
    tabs_->setCurrentIndex(PointsTab);
    DevicePage::select(wanted);
}

void EmulatedPage::setValues(const TypedValues& values, EditSource source) {
    const auto apply = [this, values, source] {
        link().context().accepts(
            bus_.setPoints(link().device().id, values,
                           source == EditSource::Dragged ? Document::Merge::WithSameEdit : Document::Merge::No));
    };
    if (source != EditSource::Pasted)
        return apply();
    confirmValues(
        this, tr("The emulated device will serve these values."), tr("Set the values"), values,
        [this](const Point& point) { return link().valueOf(point); }, apply);
}

/// The selected points, or else all.
void EmulatedPage::release() {
    const Points selected = points().selectedPoints();
    std::vector<PointId> ids;
    for (const Point& point : selected.empty() ? *link().device().points : selected)
        ids.push_back(point.id);
    link().context().accepts(bus_.release(link().device().id, ids));
}

void EmulatedPage::showCounts() {
    // Asking is what keeps the device being sampled.
    if (!isVisible())
        return;
    const auto& missing = link().context().runtime.values().missing(link().device().id);
    missing_->setMissing(missing);
    tabs_->setTabText(MissingTab, withCount(tr("Missing"), missing.size()));
    tabs_->setTabText(FaultsTab, withCount(tr("Faults"), link().device().emulation.faults.size()));
}

} // namespace rtulab::ui
