#include "core/runtime/device_logs.h"

#include "core/base/errors.h"
#include "core/files/wall_clock.h"
#include "core/runtime/document.h"
#include "core/runtime/live_values.h"

#include <QDir>
#include <QFileInfo>

#include <utility>

namespace rtulab {

DeviceLogs::DeviceLogs(Document& document, LiveValues& values) : document_(document), values_(values) {
    connect(&document_, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Replacement)
            logs_.clear();
        follow(document_.workspace());
    });
    connect(&values_, &LiveValues::roundEnded, this, &DeviceLogs::addRow);
    follow(document_.workspace());
}

LogOptions DeviceLogs::optionsOfFile(LogOptions options, int number) const {
    QString path = QString::fromStdString(options.path);
    if (!document_.path().empty())
        path = QFileInfo(QString::fromStdString(document_.path())).dir().filePath(path);
    if (const qsizetype suffix = QFileInfo(path).suffix().size(); number > 1)
        path.insert(path.size() - (suffix > 0 ? suffix + 1 : 0), "-" + QString::number(number));
    options.path = path.toStdString();
    return options;
}

Result<> DeviceLogs::start(DeviceId device, const LogOptions& options) {
    const Device* known = document_.workspace().device(device);
    if (known == nullptr)
        return fail(errors::kDeviceRemoved);
    return ValueLog::open(optionsOfFile(options, 1), *known->points, wallClockNow()).and_then([&](ValueLog file) {
        const std::string remark = file.remark();
        logs_.insert_or_assign(device, Log{options, known->slave, known->points, std::move(file)});
        emit notice(device, Importance::Remark, remark);
        emit changed();
        return document_.editDevice(device, phrase("start a log"),
                                    [&](Device& edited) { edited.polling.log = options; });
    });
}

Result<> DeviceLogs::stop(DeviceId device) {
    logs_.erase(device);
    emit notice(device, Importance::Remark, {});
    return document_.editDevice(device, phrase("stop a log"), [](Device& edited) { edited.polling.log.reset(); });
}

Result<> DeviceLogs::open(DeviceId device) {
    const auto found = logs_.find(device);
    if (found == logs_.end() || found->second.file)
        return {};
    Log& log = found->second;
    // The device may have been edited since its log began.
    for (int number = 1;; ++number) {
        auto file = ValueLog::open(optionsOfFile(log.options, number), *log.points, wallClockNow());
        if (!file && file.error().is(errors::kLogHasOtherColumns))
            continue;
        if (!file)
            return failureOf(file);
        log.file = std::move(*file);
        if (number > 1)
            emit notice(device, Importance::Warning,
                        phrase("{} has other columns and was left as it is, so logging goes on in {}.",
                               printable(log.options.path), printable(log.file->path())));
        else if (!log.file->remark().empty())
            emit notice(device, Importance::Remark, log.file->remark());
        emit changed();
        return {};
    }
}

std::optional<std::string> DeviceLogs::pathOf(DeviceId device) const {
    const auto found = logs_.find(device);
    if (found == logs_.end() || found->second.failed)
        return std::nullopt;
    return found->second.file ? found->second.file->path() : optionsOfFile(found->second.options, 1).path;
}

void DeviceLogs::follow(const Workspace& workspace) {
    std::map<DeviceId, Log> before = std::exchange(logs_, {});
    for (const Bus& bus : workspace.buses)
        for (const Device& device : bus.devices) {
            if (bus.role != Role::Master || !device.polling.log)
                continue;
            if (const auto old = before.find(device.id);
                old != before.end() && old->second.options == *device.polling.log)
                adapt(logs_.insert(before.extract(old)).position->second, device);
            else
                logs_.emplace(device.id, Log{*device.polling.log, device.slave, device.points});
        }
    for (const auto& [device, log] : before) {
        if (!log.file)
            continue;
        if (workspace.device(device) == nullptr)
            emit failed(fail(errors::kLogDeviceRemoved, printable(log.file->path())).value());
        else
            emit notice(device, Importance::Warning, phrase("Logging to {} has stopped.", printable(log.file->path())));
    }
    emit changed();
}

void DeviceLogs::adapt(Log& log, const Device& device) {
    const PointList before = std::exchange(log.points, device.points);
    const bool sameSlave = std::exchange(log.slave, device.slave) == device.slave;
    if (!log.file || (sameSlave && before == device.points))
        return;

    const std::string path = printable(log.file->path());
    const auto columnOf = [](const Point& point) { return std::tie(point.unit, point.table, point.address); };
    if (sameSlave && std::ranges::equal(*before, *device.points, {}, columnOf, columnOf)) {
        if (!std::ranges::equal(*before, *device.points, {}, &Point::name, &Point::name))
            emit notice(device.id, Importance::Remark,
                        phrase("Logging to {} goes on. Its header keeps the names that it began with.", path));
        return;
    }

    int number = 2;
    while (
        QFileInfo::exists(QString::fromStdString(ValueLog::pathAt(optionsOfFile(log.options, number), wallClockNow()))))
        ++number;
    log.file.reset();
    auto next = ValueLog::open(optionsOfFile(log.options, number), *device.points, wallClockNow());
    log.failed = !next;
    if (!next)
        return emit failed(fail(errors::kLogDeviceChanged, path, next.error()).value());
    log.file = std::move(*next);
    emit notice(device.id, Importance::Warning,
                phrase("The device's points or its address changed, so {} has ended and logging goes on in {}.", path,
                       printable(log.file->path())));
}

void DeviceLogs::addRow(const Round& round) {
    const auto found = logs_.find(round.device);
    if (found == logs_.end() || found->second.failed || found->second.points != round.points)
        return;
    Log& log = found->second;
    const auto written = open(round.device).and_then([&] {
        std::vector<std::optional<Value>> row;
        for (const LiveValue& value : values_.valuesOf(round))
            row.push_back(value.usable());
        return log.file->add(row, round.ended.time_since_epoch() + liveClockOffset());
    });
    if (written)
        return;
    log.file.reset();
    log.failed = true;
    emit changed();
    emit failed(fail(errors::kLogFailed, written.error()).value());
}

} // namespace rtulab
