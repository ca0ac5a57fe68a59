#include "ui/master/device_logs.h"

#include "core/files/wall_clock.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/layouts.h"

#include <QCheckBox>
#include <QDir>

namespace rtulab::ui {
namespace {

class LogDialog final : public FormDialog {
public:
    LogDialog(std::function<void(const LogOptions&)> done, QWidget* parent)
        : FormDialog(DeviceLogs::tr("Log to CSV"), DeviceLogs::tr("Choose the file…"), parent), done_(std::move(done)),
          daily_(new QCheckBox(DeviceLogs::tr("A new file each day"))),
          semicolons_(new QCheckBox(DeviceLogs::tr("Semicolons and decimal commas"))),
          excel_(new QCheckBox(DeviceLogs::tr("Times and units as Excel reads them"))) {
        excel_->setChecked(true);
        excel_->setToolTip(DeviceLogs::tr("Otherwise each time is in ISO 8601, with its offset from UTC"));
        body()->addLayout(column(
            {plainLabel(DeviceLogs::tr("Each poll adds a row. An existing log is continued if its columns match.")),
             excel_, daily_, semicolons_}));
        connect(this, &QDialog::accepted, this, [this] {
            done_({"", daily_->isChecked(), semicolons_->isChecked(), excel_->isChecked()});
        });
    }

protected:
    Result<> apply() override { return {}; }

private:
    std::function<void(const LogOptions&)> done_;
    QCheckBox* daily_;
    QCheckBox* semicolons_;
    QCheckBox* excel_;
};

/// Opens the log under a name that no file has yet, such as log-2.csv.
Result<ValueLog> openNextLog(LogOptions options, const Points& points) {
    const QFileInfo first(qs(options.path));
    const QString suffix = first.suffix().isEmpty() ? "" : "." + first.suffix();
    for (int number = 2; number == 2 || QFileInfo::exists(qs(ValueLog::pathAt(options, wallClockNow()))); ++number)
        options.path =
            first.dir().filePath(first.completeBaseName() + "-" + QString::number(number) + suffix).toStdString();
    return ValueLog::open(options, points, wallClockNow());
}

} // namespace

void DeviceLogs::begin(std::size_t device, QWidget* parent) {
    const auto askForFile = [this, device, parent](const LogOptions& chosenOptions) {
        const auto start = [this, device, options = chosenOptions](const std::string& path) mutable {
            options.path = path;
            auto log = ValueLog::open(options, *devices_.at(device).points, wallClockNow());
            if (!log)
                return emit statusChanged(Tone::Bad, qs(log.error().message()));
            emit statusChanged(Tone::Plain, qs(log->remark()));
            running_.insert_or_assign(device, Running{options, std::move(*log)});
            emit started();
        };
        askSavePath(parent, tr("Log to CSV"), "log.csv", start, Existing::Continue);
    };
    (new LogDialog(askForFile, parent))->open();
}

void DeviceLogs::stop(std::size_t device) {
    running_.erase(device);
    emit statusChanged(Tone::Plain, {});
    emit changed();
}

void DeviceLogs::follow(const std::vector<PolledDevice>& devices) {
    const std::vector<PolledDevice> before = std::exchange(devices_, devices);
    // An edit changes devices in their places, or adds or removes one run of them.
    const auto same = static_cast<std::size_t>(std::ranges::mismatch(before, devices).in1 - before.begin());
    for (auto& [index, running] : std::exchange(running_, {})) {
        const bool removed = index >= same && index + devices.size() < same + before.size();
        const std::size_t place = index < same ? index : index + devices.size() - before.size();
        if (removed)
            emit statusChanged(
                Tone::Bad, tr("Logging to %1 has stopped, because its device is gone.").arg(qs(running.log.path())));
        else if (adapt(running, before[index], devices[place]))
            running_.emplace(place, std::move(running));
    }
    emit changed();
}

bool DeviceLogs::adapt(Running& running, const PolledDevice& before, const PolledDevice& after) {
    if (before == after)
        return true;
    running.pointsInRound = 0;
    const QString file = qs(running.log.path());
    const auto columnOf = [](const Point& point) { return std::tie(point.unit, point.table, point.address); };
    if (before.id == after.id && std::ranges::equal(*before.points, *after.points, {}, columnOf, columnOf)) {
        if (!std::ranges::equal(*before.points, *after.points, {}, &Point::name, &Point::name))
            emit statusChanged(Tone::Plain,
                               tr("Logging to %1 goes on. Its header keeps the names that it began with.").arg(file));
        return true;
    }
    auto next = openNextLog(running.options, *after.points);
    if (!next) {
        emit statusChanged(
            Tone::Bad,
            tr("Logging to %1 has stopped, because the device changed. %2").arg(file, qs(next.error().message())));
        return false;
    }
    running.log = std::move(*next);
    emit statusChanged(Tone::Warning,
                       tr("The device's points or its address changed, so %1 has ended and logging goes on in %2.")
                           .arg(file, qs(running.log.path())));
    return true;
}

std::optional<std::string> DeviceLogs::pathOf(std::size_t device) const {
    return running_.contains(device) ? std::optional(running_.at(device).log.path()) : std::nullopt;
}

void DeviceLogs::add(const PolledDevice& device, const PollReport& report) {
    const auto found =
        std::ranges::find_if(running_, [&](const auto& entry) { return devices_[entry.first] == device; });
    if (found == running_.end())
        return;
    Running& running = found->second;
    running.pointsInRound += report.indices.size();
    if (!running.round.add(report) || std::exchange(running.pointsInRound, 0) < device.points->size())
        return;
    if (const auto written =
            running.log.add(running.round.results(), report.outcome.time.time_since_epoch() + liveClockOffset());
        !written) {
        stop(found->first);
        emit statusChanged(Tone::Bad,
                           tr("Logging has stopped; polling goes on. %1").arg(qs(written.error().message())));
    }
}

} // namespace rtulab::ui
