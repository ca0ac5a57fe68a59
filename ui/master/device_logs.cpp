#include "ui/master/device_logs.h"

#include "core/files/wall_clock.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/layouts.h"

#include <QCheckBox>

namespace rtulab::ui {
namespace {

class LogDialog final : public FormDialog {
public:
    LogDialog(std::function<void(const LogOptions&)> done, QWidget* parent)
        : FormDialog(DeviceLogs::tr("Log to CSV"), DeviceLogs::tr("Choose the file…"), parent), done_(std::move(done)),
          daily_(new QCheckBox(DeviceLogs::tr("A new file each day"))),
          semicolons_(new QCheckBox(DeviceLogs::tr("Semicolons and decimal commas"))) {
        body()->addLayout(column(
            {plainLabel(DeviceLogs::tr("Each poll adds a row. An existing log is continued if its columns match.")),
             daily_, semicolons_}));
        connect(this, &QDialog::accepted, this, [this] { done_({"", daily_->isChecked(), semicolons_->isChecked()}); });
    }

protected:
    Result<> apply() override { return {}; }

private:
    std::function<void(const LogOptions&)> done_;
    QCheckBox* daily_;
    QCheckBox* semicolons_;
};

} // namespace

void DeviceLogs::begin(const PolledDevice& device, QWidget* parent) {
    const auto askForFile = [this, device, parent](const LogOptions& chosenOptions) {
        const auto start = [this, device, options = chosenOptions](const std::string& path) mutable {
            options.path = path;
            auto log = ValueLog::open(options, *device.points, wallClockNow());
            if (!log)
                return emit failed(log.error());
            running_.insert_or_assign(device.id, Running{options, device.points, std::move(*log)});
            emit started();
        };
        askSavePath(parent, tr("Log to CSV"), "log.csv", start, Existing::Continue);
    };
    (new LogDialog(askForFile, parent))->open();
}

void DeviceLogs::stop(SlaveId slave) {
    running_.erase(slave);
    emit stopped();
}

void DeviceLogs::keepOnly(const std::vector<PolledDevice>& devices) {
    for (auto entry = running_.begin(); entry != running_.end();) {
        auto& [slave, running] = *entry++;
        const auto device = std::ranges::find(devices, slave, &PolledDevice::id);
        const auto columnOf = [](const Point& point) {
            return std::tie(point.name, point.unit, point.table, point.address);
        };
        const auto isLogged = [&, id = slave, points = running.points](const PolledDevice& each) {
            return each.id == id && std::ranges::equal(*each.points, *points, {}, columnOf, columnOf);
        };
        if (const auto same = std::find_if(device, devices.end(), isLogged); same != devices.end()) {
            running.points = same->points;
            continue;
        }
        emit failed(
            {ErrorKind::InvalidInput, phrase("Logging to {} has stopped, because the device or its columns changed.",
                                             printable(running.options.path))});
        stop(SlaveId(slave));
    }
}

std::optional<std::string> DeviceLogs::pathOf(SlaveId slave) const {
    return running_.contains(slave) ? std::optional(running_.at(slave).options.path) : std::nullopt;
}

void DeviceLogs::add(const PolledDevice& device, const PollReport& report) {
    const auto found = running_.find(device.id);
    if (found == running_.end() || found->second.points != report.points || !found->second.round.add(report))
        return;
    if (const auto written = found->second.log.add(found->second.round.results(),
                                                   report.outcome.time.time_since_epoch() + liveClockOffset());
        !written) {
        stop(device.id);
        emit failed(
            {written.error().kind, phrase("Logging has stopped; polling goes on. {}", written.error().message)});
    }
}

} // namespace rtulab::ui
