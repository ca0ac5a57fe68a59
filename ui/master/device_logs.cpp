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

void DeviceLogs::begin(const PolledDevice& device, QWidget* parent) {
    const auto askForFile = [this, device, parent](const LogOptions& chosenOptions) {
        const auto start = [this, device, options = chosenOptions](const std::string& path) mutable {
            options.path = path;
            auto log = ValueLog::open(options, *device.points, wallClockNow());
            if (!log)
                return emit news(Tone::Bad, qs(log.error().message));
            emit news(Tone::Plain, qs(log->formRemark()));
            running_.insert_or_assign(device.id, Running{options, device.points, std::move(*log)});
            emit started();
        };
        askSavePath(parent, tr("Log to CSV"), "log.csv", start, Existing::Continue);
    };
    (new LogDialog(askForFile, parent))->open();
}

void DeviceLogs::stop(SlaveId slave) {
    running_.erase(slave);
    emit news(Tone::Plain, {});
    emit changed();
}

void DeviceLogs::follow(const std::vector<PolledDevice>& devices) {
    for (auto entry = running_.begin(); entry != running_.end();) {
        auto& [slave, running] = *entry;
        // Of several devices at one address, the logged one is that which still has its points.
        auto device =
            std::ranges::find_if(devices, [&, id = slave, &points = running.points](const PolledDevice& each) {
                return each.id == id && each.points == points;
            });
        if (device == devices.end())
            device = std::ranges::find(devices, slave, &PolledDevice::id);
        if (device == devices.end())
            emit news(Tone::Bad, tr("Logging to %1 has stopped, because there is no device at address %2 any more.")
                                     .arg(qs(running.log.path()), QString::number(number(slave))));
        entry = device != devices.end() && adapt(running, device->points) ? std::next(entry) : running_.erase(entry);
    }
    emit changed();
}

bool DeviceLogs::adapt(Running& running, const PointList& points) {
    const PointList before = std::exchange(running.points, points);
    const QString file = qs(running.log.path());
    const auto columnOf = [](const Point& point) { return std::tie(point.unit, point.table, point.address); };
    if (std::ranges::equal(*before, *points, {}, columnOf, columnOf)) {
        if (!std::ranges::equal(*before, *points, {}, &Point::name, &Point::name))
            emit news(Tone::Plain,
                      tr("Logging to %1 goes on. Its header keeps the names that it began with.").arg(file));
        return true;
    }
    auto next = openNextLog(running.options, *points);
    if (!next) {
        emit news(Tone::Bad,
                  tr("Logging to %1 has stopped, because its columns changed. %2").arg(file, qs(next.error().message)));
        return false;
    }
    running.log = std::move(*next);
    emit news(Tone::Warning,
              tr("The columns changed, so %1 has ended and logging goes on in %2.").arg(file, qs(running.log.path())));
    return true;
}

std::optional<std::string> DeviceLogs::pathOf(SlaveId slave) const {
    return running_.contains(slave) ? std::optional(running_.at(slave).log.path()) : std::nullopt;
}

void DeviceLogs::add(const PolledDevice& device, const PollReport& report) {
    const auto found = running_.find(device.id);
    if (found == running_.end() || found->second.points != report.points || !found->second.round.add(report))
        return;
    if (const auto written = found->second.log.add(found->second.round.results(),
                                                   report.outcome.time.time_since_epoch() + liveClockOffset());
        !written) {
        stop(device.id);
        emit news(Tone::Bad, tr("Logging has stopped; polling goes on. %1").arg(qs(written.error().message)));
    }
}

} // namespace rtulab::ui
