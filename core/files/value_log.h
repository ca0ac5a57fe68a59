#pragma once

#include "core/files/output_file.h"
#include "core/master/device_round.h"

#include <optional>

namespace rtulab {

struct LogOptions {
    std::string path{};
    /// The date goes into the file's name, before its suffix.
    bool daily = false;
    /// With decimal commas, as spreadsheets in much of the world expect.
    bool semicolons = false;
};

/// A CSV file with a row for each round of polling.
class ValueLog {
public:
    /// An existing file is continued if its columns match, and is otherwise refused and left as it is.
    static Result<ValueLog> open(LogOptions options, const Points& points, Duration since1970);

    Result<> add(const std::vector<PointResult>& results, Duration since1970);

private:
    ValueLog() = default;
    Result<> turnTo(Duration since1970);

    LogOptions options_;
    std::string header_;
    std::string path_;
    std::optional<OutputFile> file_;
    /// Goes out with the next row.
    std::string unwritten_;
};

/// As in "Voltage (V)".
std::string columnTitle(const std::string& name, const std::string& unit);

} // namespace rtulab
