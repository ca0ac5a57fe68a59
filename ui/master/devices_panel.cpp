#include "ui/master/devices_panel.h"

#include "core/protocol/pdu.h"
#include "ui/master/device_dialog.h"
#include "ui/master/master_link.h"
#include "ui/points/device_list.h"
#include "ui/points/points_panel.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/message_line.h"

#include <QMenu>
#include <QTableView>

namespace rtulab::ui {

DevicesPanel::DevicesPanel(MasterLink& link, DeviceBank& bank, const UserFolders& folders)
    : link_(link), bank_(bank),
      points_(new PointsPanel(PointUse::Polled,
                              [&bank](const Point& point, std::size_t /*index*/) { return bank.live(point); })),
      list_(new DeviceList(tr("Polled devices"), points_->message(), folders)),
      poll_(toggleButton(tr("Poll"),
                         [this](bool on) {
                             poll_->setText(on ? tr("Stop") : tr("Poll"));
                             on && !link_.ensureOpen() ? poll_->setChecked(false) : bank_.setPolling(on);
                             emit pollingChanged();
                         })),
      trouble_(new MessageLine), logNews_(new MessageLine), logIdle_(new MessageLine) {
    points_->addLeadingButton(button(tr("Read"), [this] {
        if (link_.ensureOpen())
            bank_.readOnce();
    }));
    points_->addLeadingButton(poll_);
    points_->view()->setToolTip(tr("Double-click a value, or press F2, to write it"));
    setLayout(padded(row({list_, column({points_, trouble_, logNews_, logIdle_})})));
    connectList();
    connectLogs();

    connect(points_, &PointsPanel::pointsEdited, this, [this](const PointList& points, const QString& action) {
        if (bank_.current() == nullptr)
            return addDevice(phrase("Device"), points);
        points_->message()->accepts(bank_.editCurrent(action, [&](PolledDevice& device) { device.points = points; }));
    });
    connect(&points_->model(), &PointsModel::valueEdited, this, [this](const Point& point, const QString& text) {
        link_.write(bank_.current()->baseRequest(), point, text, bank_.current()->writeStyle, points_->message(),
                    [this](const Outcome& readBack) { bank_.absorb(readBack); });
    });
    connect(&link_.session(), &BusSession::stateChanged, this, [this] {
        if (!link_.session().isActive())
            setPolling(false);
    });
    connect(&bank_, &DeviceSignals::devicesChanged, this, &DevicesPanel::showDevices);
    connect(&bank_, &DeviceSignals::valuesChanged, this, [this] { refresher_.start(0); });
    connect(&refresher_, &QTimer::timeout, this, &DevicesPanel::showValues);
    showDevices();
}

void DevicesPanel::connectList() {
    MessageLine* message = points_->message();
    list_->follow(bank_);
    connect(list_, &DeviceList::added, this, &DevicesPanel::addDevice);
    QMenu* menu = list_->deviceMenu();
    menu->addAction(tr("Settings…"), this, [this] {
        const auto done = [this](const PolledDevice& changed) {
            return bank_.editCurrent(tr("change a device"), [&](PolledDevice& device) { device = changed; });
        };
        (new DeviceDialog(*bank_.current(), done, this))->open();
    });
    menu->addAction(tr("Emulate it, with its last values"), this,
                    [this] { emit emulateRequested(bank_.currentAsSlave()); });
    menu->addAction(tr("Remove"), this, [this, message] { message->accepts(bank_.removeCurrent()); });
}

void DevicesPanel::connectLogs() {
    log_ = button({}, [this] {
        const std::size_t device = bank_.currentIndex();
        logs_.pathOf(device) ? logs_.stop(device) : logs_.begin(device, this);
    });
    points_->addLeadingButton(log_);
    bank_.onReport = [this](const PolledDevice& device, const PollReport& report) { logs_.add(device, report); };
    connect(&bank_, &DeviceSignals::devicesChanged, &logs_, [this] { logs_.follow(bank_.devices()); });
    connect(&logs_, &DeviceLogs::statusChanged, this, [this](Tone tone, const QString& text) {
        // A stop must be seen on whatever page is open.
        logNews_->say(tone, tone != Tone::Bad ? text : QString());
        if (tone == Tone::Bad)
            emit logFailed(text);
    });
    connect(&logs_, &DeviceLogs::changed, this, &DevicesPanel::showLog);
    connect(this, &DevicesPanel::pollingChanged, this, &DevicesPanel::showLog);
    connect(&logs_, &DeviceLogs::started, this, [this] {
        // From the start of a round, so that the first row is whole.
        setPolling(false);
        setPolling(true);
        showLog();
    });
}

void DevicesPanel::setPolling(bool polling) {
    poll_->setChecked(polling);
}

void DevicesPanel::addDevice(const std::string& name, const PointList& points) {
    // A device that was only made to hold a found address gets the map.
    if (bank_.current() != nullptr && bank_.current()->points->empty() && !points->empty())
        points_->message()->accepts(
            bank_.editCurrent(tr("import"), [&](PolledDevice& device) { device.name = name, device.points = points; }));
    else
        points_->message()->accepts(bank_.add({.name = name, .id = likelySlave(), .points = points}));
}

void DevicesPanel::showLog() {
    const PolledDevice* current = bank_.current();
    const auto logFile = logs_.pathOf(bank_.currentIndex());
    log_->setEnabled(logFile || (current != nullptr && !current->points->empty()));
    log_->setText(logFile ? tr("● Stop logging") : tr("Log to CSV…"));
    log_->setToolTip(plainTip(qs(logFile.value_or(""))));
    logIdle_->say(Tone::Warning, logFile && !(bank_.isPolling() && current->enabled)
                                     ? tr("%1 gets no rows while this device is not being polled.").arg(qs(*logFile))
                                     : QString());
}

void DevicesPanel::showDevices() {
    const PolledDevice* current = bank_.current();
    showLog();
    points_->model().setPoints(current != nullptr ? current->points : share({}));
    showValues();
}

void DevicesPanel::showValues() {
    refresher_.start(1s);
    points_->model().refresh();
    const PolledDevice* current = bank_.current();
    if (const auto failure = bank_.failure(); failure && failure->status != Status::PortLost)
        showOutcome(trouble_, *failure, tr("Reading %1 failed.").arg(qs(blockRead(failure->request.pdu)->text())));
    else if (current != nullptr && (current->id == SlaveId::Broadcast || current->id > SlaveId::LastRegular))
        trouble_->say(Tone::Warning, qs(noteSentence({NoteKind::ReservedAddress, number(current->id)})));
    else
        trouble_->dismiss();
}

} // namespace rtulab::ui
