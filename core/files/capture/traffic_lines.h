#pragma once

#include "core/traffic/record.h"

namespace rtulab {

// A record as a line of an export, with its line end. `time` is shown as it is.

std::string textLineOf(const Record& record, const std::string& time);

constexpr std::string_view kTrafficCsvHeader = "time,direction,kind,slave,function,bytes,reply_ms,notes,meaning\n";
std::string csvLineOf(const Record& record, const std::string& time);

} // namespace rtulab
