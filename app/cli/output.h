#pragma once

#include "core/files/json_object.h"

// Whatever is printed here passes through printable(), so no text from a device or a file can steer the terminal.
namespace rtulab::cli {

/// To standard output. If that has been closed, the program stops cleanly.
void print(std::string_view line);
void print(const JsonObject& object);
/// To standard error, unless it is empty.
void tell(std::string_view message);

using Rows = std::vector<std::vector<std::string>>;
/// In aligned columns.
void printTable(const Rows& rows);

} // namespace rtulab::cli
