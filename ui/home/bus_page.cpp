#include "ui/home/bus_page.h"

#include "ui/connection/start_button.h"
#include "ui/master/polled_page.h"
#include "ui/points/import_dialog.h"
#include "ui/points/profile_menu.h"
#include "ui/session/bus_session.h"
#include "ui/session/health.h"
#include "ui/session/setup.h"
#include "ui/table/data_table.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/commands.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/input_reader.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/tool_row.h"

#include <QLineEdit>
#include <QMenu>
#include <QString>
#include <QToolButton>
#include <algorithm>

namespace rtulab::ui {
namespace {

enum DeviceColumn { DeviceName, DeviceSlave, DevicePoints, DeviceState };

} // namespace

BusPage::Devices::Devices(const Context& context, BusSession& session)
    : TableModel({{BusPage::tr("Device"), 20},
                  figuresColumn(BusPage::tr("Slave")),
                  figuresColumn(BusPage::tr("Points")),
                  restColumn(BusPage::tr("State"))}),
      context_(context), session_(session) {
    connect(&context.document, &Document::changed, this, &Devices::refresh);
    refresh();
}

void BusPage::Devices::refresh() {
    const std::vector<Device>& now = session_.bus().definition().devices;
    if (!std::ranges::equal(now, shown_, {}, &Device::id, &Device::id))
        return replaceRows(now.size(), [&] { shown_ = now; });
    shown_ = now;
    refreshRows(shown_.size());
}

PageId BusPage::Devices::pageAt(int row) const {
    return {PageKind::Device, session_.bus().id(), shown_[static_cast<std::size_t>(row)].id};
}

CellView BusPage::Devices::cell(int row, int column) const {
    const Device& device = shown_[static_cast<std::size_t>(row)];
    if (column == DeviceName)
        return {.text = qs(printable(device.name)),
                .tip = BusPage::tr("Untick it to switch it off"),
                .editText = qs(device.name),
                .checked = device.enabled};
    if (column == DevicePoints)
        return numberCell(device.points->size());
    if (column == DeviceSlave) {
        CellView view = numberCell(number(device.slave));
        view.editText = view.text;
        return view;
    }
    const Health health = healthOf(context_, session_, device.id);
    return {.text = health.text.isEmpty() ? BusPage::tr("Double-click to open it") : health.text,
            .tone = health.text.isEmpty() ? Tone::Muted : health.tone(),
            .icon = health.icon()};
}

void BusPage::Devices::check(const std::vector<int>& rows, int /*column*/, bool checked) {
    context_.accepts(context_.document.editBus(session_.bus().id(), phrase("switching a device"), [&](Bus& bus) {
        for (const int row : rows)
            bus.devices[static_cast<std::size_t>(row)].enabled = checked;
    }));
}

void BusPage::Devices::edit(const std::vector<CellEdit>& edits, EditSource /*source*/) {
    std::vector<Device> edited = shown_;
    for (const CellEdit& each : edits) {
        Device& device = edited[static_cast<std::size_t>(each.row)];
        if (each.column == DeviceName)
            device.name = each.text.trimmed().left(kMaxNameSize / 4).toStdString();
        else if (!context_.accepts(
                     parseSlaveId(each.text.toStdString()).map([&](SlaveId slave) { device.slave = slave; })))
            return;
    }
    context_.accepts(context_.document.editBus(session_.bus().id(), phrase("changing a device"),
                                               [&](Bus& bus) { bus.devices = edited; }));
}

BusPage::BusPage(const Context& context, BusSession& session)
    : context_(context), session_(session), devices_(context, session),
      address_(lineEdit(tr("Address of the new device"), "1", 5)) {
    const bool isMaster = session.master() != nullptr;
    const auto add = [this](const std::string& name, const PointList& points) { addDevice(name, points); };
    std::vector<LayoutItem> tools = isMaster
                                        ? offerDevicePolling(this, session)
                                        : std::vector<LayoutItem>{startButton(this, session, tr("Start answering"))};
    offerImports(this, [add](const std::string& name, Points points) { add(name, share(std::move(points))); });
    offer(this, Command::AddDevice, [this] { addDevice({}, share({})); });
    QToolButton* adding = toolMenu(Icon::Add, tr("Add device"), [this, add](QMenu& menu) {
        addCommands(menu, this, {Command::ImportMap, Command::PasteMap, Command::AddDevice});
        addProfiles(menu, context_, add);
    });
    address_->setToolTip(tr("In decimal, or as in 0x11"));
    address_->selectAll();
    auto* table = new DataTable(tr("Devices"), devices_, DataTable::Selects::Cells);
    tools.insert(tools.end(), {adding, tr("at address"), address_, Stretch{}, table->takeFilterBox()});
    table->setEmptyState(isMaster ? tr("This bus has no devices with named points yet. Start from a register map, or "
                                       "just read some registers.")
                                  : tr("Type the slave address above, then choose what to emulate."),
                         startingButtons());
    setContent(stack({new ToolRow(tools), table}));
    setStartFocus(this, address_);
    connect(table, &DataTable::rowActivated, this,
            [this](int index) { context_.navigator.open(devices_.pageAt(index)); });
    connect(&refresher_, &QTimer::timeout, this, [this] {
        if (isVisible())
            devices_.refresh();
    });
    refresher_.start(500ms);
}

std::vector<QWidget*> BusPage::startingButtons() {
    const auto running = [this](Command command, const QString& text) {
        return button(text, [this, command] { context_.navigator.run(command); });
    };
    if (session_.master() != nullptr)
        return {running(Command::ImportMap, tr("Import a map…")),
                running(Command::NewRegisterView, tr("Read registers")),
                running(Command::FindDevice, tr("Find a device"))};
    std::vector<QWidget*> buttons;
    for (const auto& [profile, title] : {std::pair("sensor", tr("A sensor")),
                                         {"energy-meter", tr("An energy meter")},
                                         {"relay-board", tr("A relay board")}})
        buttons.push_back(button(
            title, [this, name = profile] { useProfile(context_, name, std::bind_front(&BusPage::addDevice, this)); }));
    buttons.insert(buttons.end(),
                   {running(Command::ImportMap, tr("A map…")), running(Command::AddDevice, tr("An empty device"))});
    return buttons;
}

void BusPage::addDevice(const std::string& name, const PointList& points) {
    if (const auto slave = parseSlaveId(InputReader::text(address_)); context_.accepts(slave))
        addDeviceTo(context_, session_.bus().id(),
                    {.name = name.empty() ? phrase("Device") : name, .slave = *slave, .points = points});
}

} // namespace rtulab::ui
