#include "core/files/maps/map_import.h"

#include "core/base/errors.h"
#include "core/files/maps/row_reader.h"
#include "core/files/text_file.h"

#include <algorithm>

namespace rtulab {
namespace {

using maps::Role;

/// The header is looked for in these, and the columns are judged by as many again.
constexpr std::size_t kRowsSampled = 200;
constexpr std::size_t kMaxSkipped = 100'000;

std::vector<CsvRow> firstRows(CsvReader& reader, std::size_t count) {
    std::vector<CsvRow> rows;
    for (CsvRow row; rows.size() < count && reader.read(row);)
        if (!row.isBlank())
            rows.push_back(std::move(row));
    return rows;
}

struct Dialect {
    char separator = ',';
    /// Among the rows that are not blank; empty if there is no header.
    std::optional<std::size_t> header{};
};

Dialect findDialect(std::string_view text) {
    Dialect best;
    std::pair<int, std::size_t> bestScore{0, 0};
    for (const char separator : {'\t', ';', ',', '|'}) {
        CsvReader reader(text.substr(0, std::size_t{1} << 18U), separator);
        const std::vector<CsvRow> rows = firstRows(reader, kRowsSampled);
        const auto parted = static_cast<std::size_t>(
            std::ranges::count_if(rows, [](const CsvRow& row) { return row.cells.size() > 1; }));
        for (std::size_t index = 0; index < rows.size(); ++index) {
            const std::pair score{maps::headerScore(rows[index]), parted};
            if (score > bestScore)
                best = {separator, score.first > 0 ? std::optional(index) : std::nullopt};
            bestScore = std::max(bestScore, score);
        }
    }
    return best;
}

void describeColumns(ImportedMap& map, bool hasHeader) {
    std::vector<std::string> ignored;
    std::vector<std::string> guessed;
    for (std::size_t index = 0; index < map.columns.size(); ++index) {
        const maps::Column& column = map.columns[index];
        guessed.push_back(fmt::format("{} {}", index + 1, maps::kRoleNames[column.role]));
        if (column.role == Role::Ignored && !column.header.empty())
            ignored.push_back(inQuotes(column.header));
    }
    if (!hasHeader)
        map.assumptions.push_back(phrase("No header was recognised, so the columns are judged by their contents: {}.",
                                         joined(guessed, ", ")));
    if (!ignored.empty())
        map.assumptions.push_back(phrase("These columns are not used: {}.", joined(ignored, ", ")));
}

} // namespace

std::vector<std::string> ImportedMap::report() const {
    std::vector<std::string> lines = assumptions;
    for (const RowRemark& row : skipped)
        lines.push_back(phrase("Skipped line {}: {}", row.line, row.text));
    for (const RowRemark& row : badValues)
        lines.push_back(phrase("The value on line {} is left out: {}", row.line, row.text));
    return lines;
}

Result<ImportedMap> importMap(std::string_view bytes, const MapOptions& options) {
    if (bytes.size() > kMaxInputFileSize)
        return fail(errors::kMapTooLarge, kMaxInputFileSize >> 20U);
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0") || bytes.starts_with("%PDF"))
        return fail(errors::kMapIsBinary);
    const auto decoded = decodeText(bytes, options.encoding);
    if (!decoded)
        return failureOf(decoded);
    ImportedMap map;
    if (decoded->assumed)
        map.assumptions.push_back(
            phrase("The text is not valid Unicode, and is read as {}. If names look wrong, name its encoding.",
                   decoded->encoding));

    const Dialect dialect = findDialect(decoded->text);
    CsvReader reader(decoded->text, dialect.separator);
    std::vector<CsvRow> titles = firstRows(reader, dialect.header ? *dialect.header + 1 : 0);
    const CsvRow header = titles.empty() ? CsvRow() : titles.back();
    const std::vector<CsvRow> sample = firstRows(reader, kRowsSampled);
    map.columns = maps::assignRoles(header, sample);
    for (const auto& [index, role] : options.roles)
        if (index < map.columns.size())
            map.columns[index].role = role;
    describeColumns(map, dialect.header.has_value());
    if (std::ranges::none_of(map.columns, [](const maps::Column& column) {
            return column.role == Role::Address || column.role == Role::HexAddress;
        })) {
        map.assumptions.push_back(phrase("No column of addresses was found. Give one the header \"address\"."));
        return map;
    }

    for (std::size_t index = 0; index + 1 < titles.size(); ++index)
        map.skipped.push_back({titles[index].line,
                               phrase("It stands above the header: {}.", inQuotes(joined(titles[index].cells, " ")))});
    maps::RowReader points(map, options, sample, dialect.separator);
    for (const CsvRow& row : sample)
        points.read(row);
    for (CsvRow row; map.points.size() <= kMaxPoints && map.skipped.size() <= kMaxSkipped && reader.read(row);)
        if (!row.isBlank())
            points.read(std::move(row));
    if (points.textSize() > maps::RowReader::kMaxTextSize)
        return fail(errors::kMapTextTooLarge, maps::RowReader::kMaxTextSize >> 20U);
    if (map.points.size() > kMaxPoints)
        return fail(errors::kMapHasTooManyPoints, kMaxPoints);
    if (map.skipped.size() > kMaxSkipped)
        return fail(errors::kNotAMap, kMaxSkipped);
    return map;
}

} // namespace rtulab
