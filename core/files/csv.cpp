#include "core/files/csv.h"

#include "core/base/text.h"

#include <algorithm>

namespace rtulab {
namespace {

bool needsGuard(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' ");
    return first != std::string_view::npos && contains("=+-@\t\r\n", text.substr(first, 1));
}

} // namespace

bool CsvRow::isBlank() const {
    return std::ranges::all_of(cells, &std::string::empty);
}

std::string_view CsvRow::cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
}

bool CsvReader::read(CsvRow& row) {
    if (rest_.empty())
        return false;
    row = {line_};
    for (char end = separator_; end == separator_;) {
        std::string cell = readCell();
        if (row.cells.size() < kMaxColumns)
            row.cells.push_back(std::move(cell));
        end = rest_.empty() ? '\n' : rest_[0];
        rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest_.size()));
    }
    ++line_;
    return true;
}

std::string CsvReader::readCell() {
    const auto endsCell = [this](std::size_t at) {
        return at >= rest_.size() || rest_[at] == separator_ || rest_[at] == '\n' || rest_[at] == '\r';
    };
    const std::size_t open = rest_.find_first_not_of(' ');
    if (open != std::string_view::npos && rest_[open] == '"') {
        std::string cell;
        std::size_t at = open + 1;
        for (; at < rest_.size() && (rest_[at] != '"' || rest_.substr(at).starts_with("\"\""));
             at += rest_[at] == '"' ? 2U : 1U)
            cell += rest_[at];
        if (const std::size_t end = std::min(rest_.find_first_not_of(' ', at + 1), rest_.size());
            at < rest_.size() && endsCell(end)) {
            line_ += static_cast<int>(std::ranges::count(cell, contains(cell, "\n") ? '\n' : '\r'));
            rest_.remove_prefix(end);
            return std::string(trimmed(cell));
        }
    }
    std::size_t end = 0;
    while (!endsCell(end))
        ++end;
    std::string cell(end > 0 ? trimmed(rest_.substr(0, end)) : "");
    rest_.remove_prefix(end);
    return cell;
}

std::string csvText(std::string_view text, char separator) {
    std::string cell = (needsGuard(text) ? "'" : "") + std::string(text);
    // Any of these might be the separator of the spreadsheet that opens the file.
    if (cell.find_first_of(std::string("\"\r\n,;\t") + separator) == std::string::npos)
        return cell;
    std::string quoted = "\"";
    for (const char c : cell)
        quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

std::string_view withoutFormulaGuard(std::string_view cell) {
    return cell.starts_with('\'') && needsGuard(cell) ? cell.substr(1) : cell;
}

} // namespace rtulab
