#include "ui/shell/bus_actions.h"

#include "core/runtime/run_plan.h"
#include "ui/bus_page/bus_page.h"
#include "ui/shell/page_stack.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/input_reader.h"

#include <QLineEdit>
#include <QMenu>

namespace rtulab::ui {
namespace {

class RenameDialog final : public FormDialog {
public:
    RenameDialog(Document& document, const Bus& bus, QWidget* parent)
        : FormDialog(BusActions::tr("Rename the bus"), BusActions::tr("Rename"), parent), document_(document),
          bus_(bus.id) {
        auto* form = new QFormLayout;
        name_ = addRow(form, lineEdit(BusActions::tr("Name"), qs(bus.name)));
        name_->selectAll();
        body()->addLayout(form);
        setMinimumWidth(fontMetrics().averageCharWidth() * 50);
    }

protected:
    Result<> apply() override {
        return document_.editBus(bus_, phrase("rename a bus"),
                                 [this](Bus& bus) { bus.name = InputReader::text(name_); });
    }

private:
    Document& document_;
    BusId bus_;
    QLineEdit* name_;
};

} // namespace

BusActions::BusActions(Document& document, Runtime& runtime, PageStack& pages, Banner& banner)
    : document_(document), runtime_(runtime), pages_(pages), banner_(banner) {}

void BusActions::addTo(QMenu& menu) {
    menu.addAction(tr("Add a &master bus"), this, [this] { addBus(Role::Master); });
    menu.addAction(tr("Add a &slave bus"), this, [this] { addBus(Role::Slave); });
    menu.addAction(tr("Add a m&onitor bus"), this, [this] { addBus(Role::Monitor); });
    menu.addSeparator();
    QAction* renaming = menu.addAction(tr("&Rename this bus…"), this, &BusActions::rename);
    QAction* removing = menu.addAction(tr("Remo&ve this bus"), this, &BusActions::remove);
    menu.addSeparator();
    menu.addAction(tr("Start &all buses"), this, &BusActions::startAll);
    menu.addAction(tr("Sto&p all buses"), &runtime_, &Runtime::closeAll);
    connect(&menu, &QMenu::aboutToShow, this, [this, renaming, removing] {
        renaming->setEnabled(currentBus() != nullptr);
        removing->setEnabled(currentBus() != nullptr);
    });
}

const RunningBus* BusActions::currentBus() const {
    return pages_.currentBusPage() != nullptr ? &pages_.currentBusPage()->session().bus() : nullptr;
}

bool BusActions::addBus(Role role) {
    BusId added{};
    const auto edited = document_.edit(phrase("add a bus"), [&](Workspace& workspace) {
        Bus& bus = workspace.addBus(role);
        if (role == Role::Slave)
            bus.devices = {{.name = phrase("Device")}};
        added = bus.id;
    });
    edited ? pages_.showBus(added) : banner_.say(Tone::Bad, qs(edited.error().message()));
    return edited.has_value();
}

void BusActions::rename() {
    (new RenameDialog(document_, currentBus()->definition(), &pages_))->open();
}

void BusActions::remove() {
    const auto erase = [this, id = currentBus()->id()] {
        std::ignore = document_.edit(phrase("remove a bus"), [id](Workspace& workspace) {
            std::erase_if(workspace.buses, [id](const Bus& bus) { return bus.id == id; });
        });
    };
    // Undo brings back the settings, but not what the bus has done.
    if (currentBus()->isActive() || pages_.currentBusPage()->session().traffic().store().end() > 0)
        confirm(&pages_,
                tr("Removing %1 closes its port, and discards its traffic and trends. Undo brings back its settings "
                   "and devices.")
                    .arg(qs(inQuotes(currentBus()->definition().name))),
                tr("Remove the bus"), erase);
    else
        erase();
}

void BusActions::startAll() {
    if (const BusPage* page = pages_.currentBusPage(); page != nullptr && !page->session().commitTyped())
        return;
    const auto plan = planRun(document_.workspace());
    if (!plan)
        return banner_.say(Tone::Bad, qs(plan.error().message()));
    runtime_.run(plan->buses, Reconnect::Always);
    if (!plan->skipped.empty())
        banner_.say(Tone::Warning, qs(joined(plan->skipped, " ")));
}

} // namespace rtulab::ui
