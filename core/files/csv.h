#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rtulab {

struct CsvRow {
    /// Where it starts, counted from 1.
    int line = 0;
    /// Trimmed, and with any line break within a cell kept.
    std::vector<std::string> cells{};

    bool isBlank() const;
    /// Empty beyond the row's end.
    std::string_view cell(std::size_t column) const;
};

/// Reads rows one at a time. A quote that is never properly closed is an ordinary character, so it cannot swallow rows.
class CsvReader {
public:
    static constexpr std::size_t kMaxColumns = 4096;

    CsvReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}
    /// False at the end. Cells past kMaxColumns are dropped.
    bool read(CsvRow& row);

private:
    std::string readCell();

    std::string_view rest_;
    char separator_;
    int line_ = 1;
};

/// Quoted where needed. A text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string csvText(std::string_view text, char separator = ',');
/// Takes that apostrophe off again.
std::string_view withoutFormulaGuard(std::string_view cell);

} // namespace rtulab
