#include "core/files/value_log.h"

#include "core/files/csv.h"
#include "core/files/wall_clock.h"

#include <QFileInfo>

#include <cmath>

namespace rtulab {
namespace {

std::string cellOf(const std::optional<Value>& value, bool semicolons) {
    if (const auto* text = value ? std::get_if<std::string>(&*value) : nullptr)
        return csvText(printable(*text));
    std::string number = value && std::isfinite(*numberOf(*value)) ? valueText(*value) : "";
    std::ranges::replace(number, '.', semicolons ? ',' : '.');
    return number;
}

/// What must be written before the next row: the header, a missing line end, or nothing.
Result<std::string> openingOf(const std::string& path, const std::string& header) {
    QFile existing(QString::fromStdString(path));
    if (!QFileInfo(existing).isFile() || existing.size() == 0)
        return header + "\n";
    if (!existing.open(QIODevice::ReadOnly))
        return failure(ErrorKind::FileUnusable, "{} cannot be opened: {}.", printable(path),
                       existing.errorString().toStdString());
    std::string first = existing.readLine(std::ssize(header) + 8).toStdString();
    first.erase(0, first.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    if (trimmed(first) != trimmed(header))
        return invalid("{} has other columns than this log, and was left as it is. Choose another file.",
                       printable(path));
    return existing.seek(existing.size() - 1) && existing.read(1) != "\n" ? "\n" : "";
}

} // namespace

std::string columnTitle(const std::string& name, const std::string& unit) {
    return printable(unit.empty() ? name : fmt::format("{} ({})", name, unit));
}

Result<ValueLog> ValueLog::open(LogOptions options, const Points& points, Duration since1970) {
    ValueLog log;
    log.header_ = "time";
    const std::vector<std::string> names = uniqueNames(points);
    for (std::size_t index = 0; index < points.size(); ++index)
        log.header_ += (options.semicolons ? ";" : ",") + csvText(columnTitle(names[index], points[index].unit));
    log.options_ = std::move(options);
    return log.turnTo(since1970).map([&] { return std::move(log); });
}

Result<> ValueLog::turnTo(Duration since1970) {
    std::string path = options_.path;
    if (options_.daily) {
        const auto suffix = static_cast<std::size_t>(QFileInfo(QString::fromStdString(path)).suffix().toUtf8().size());
        path.insert(path.size() - (suffix > 0 ? suffix + 1 : 0), "-" + isoTime(since1970).substr(0, 10));
    }
    if (file_ && path == path_)
        return {};
    return openingOf(path, header_).and_then([&](const std::string& opening) {
        return OutputFile::open(path, OutputFile::Existing::Append).map([&](OutputFile file) {
            file_ = std::move(file);
            path_ = path;
            unwritten_ = opening;
        });
    });
}

Result<> ValueLog::add(const std::vector<PointResult>& results, Duration since1970) {
    std::string line = isoTime(since1970);
    for (const PointResult& result : results)
        line += (options_.semicolons ? ";" : ",") + cellOf(result.value, options_.semicolons);
    return turnTo(since1970).and_then([&] { return file_->write(std::exchange(unwritten_, {}) + line + "\n"); });
}

} // namespace rtulab
