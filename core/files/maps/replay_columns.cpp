#include "core/files/maps/replay_columns.h"

#include "core/base/parse.h"
#include "core/files/csv.h"
#include "core/files/maps/cell_readers.h"
#include "core/files/text_file.h"
#include "core/registers/generator.h"

#include <QDir>

#include <map>

namespace rtulab {
namespace {

using Samples = std::shared_ptr<const std::vector<double>>;

std::optional<std::size_t> findColumn(const CsvRow& header, const std::string& name) {
    // A log's header has the unit after the name.
    for (const bool exact : {true, false})
        for (std::size_t index = 0; index < header.cells.size(); ++index)
            if (const std::string cell = lowered(withoutFormulaGuard(header.cells[index]));
                exact ? cell == lowered(name) : cell.starts_with(lowered(name) + " ("))
                return index;
    const auto position = parseDigits(name, 10);
    return position >= 1U && position <= header.cells.size() ? std::optional<std::size_t>(*position - 1) : std::nullopt;
}

Result<Samples> readColumn(const std::string& path, const std::string& name) {
    const auto decoded = readTextFile(path);
    if (!decoded)
        return failureOf(decoded);
    const std::string_view firstLine = std::string_view(decoded->text).substr(0, decoded->text.find('\n'));
    const char separator = contains(firstLine, "\t")                                                 ? '\t'
                           : std::ranges::count(firstLine, ';') > std::ranges::count(firstLine, ',') ? ';'
                                                                                                     : ',';
    CsvReader reader(decoded->text, separator);
    std::optional<std::size_t> column;
    std::vector<double> samples;
    for (CsvRow row; reader.read(row);) {
        const bool isFirst = !column;
        if (isFirst && !row.isBlank())
            column = findColumn(row, name);
        if (!column || row.isBlank())
            continue;
        const auto value = maps::readNumber(row.cell(*column), separator == ';' ? ',' : '.');
        if (value && !(isFirst && row.cell(*column) == name))
            samples.push_back(*value);
        else if (!isFirst && !row.cell(*column).empty())
            return invalid("Line {} of {} has {}, which is not a number.", row.line, printable(path),
                           inQuotes(row.cell(*column)));
    }
    if (samples.empty())
        return invalid("{} has no column {} with numbers in it.", printable(path), inQuotes(name));
    return std::make_shared<const std::vector<double>>(std::move(samples));
}

} // namespace

Result<> loadReplays(Points& points, const std::string& folder) {
    std::map<std::string, Samples> loaded;
    for (Point& point : points) {
        auto call = generatorOf(point);
        if (!call || call->kind != GeneratorKind::Replay || call->arguments.size() != 2)
            continue;
        call->arguments[0] = QDir(QString::fromStdString(folder))
                                 .absoluteFilePath(QString::fromStdString(call->arguments[0]))
                                 .toStdString();
        point.served = call->text();
        if (!loaded.contains(point.served)) {
            const auto samples = readColumn(call->arguments[0], call->arguments[1]);
            if (!samples)
                return failure(samples.error().kind, "{} cannot be replayed. {}", inQuotes(point.name),
                               samples.error().message);
            loaded[point.served] = *samples;
        }
        point.replayed = loaded[point.served];
    }
    return {};
}

std::string folderOf(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).absolutePath().toStdString();
}

} // namespace rtulab
