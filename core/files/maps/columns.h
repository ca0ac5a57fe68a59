#pragma once

#include "core/base/names.h"
#include "core/files/csv.h"

namespace rtulab::maps {

enum class Role {
    Ignored,
    Name,
    Description,
    Address,
    HexAddress,
    Table,
    Type,
    Length,
    ByteLength,
    Order,
    Multiplier,
    Divisor,
    Offset,
    Unit,
    Access,
    Value,
    Decimals,
    Labels,
    Low,
    High,
};
constexpr Names<Role, 20> kRoleNames{{"ignored",    "name",     "description", "address", "hex-address",
                                      "table",      "type",     "registers",   "bytes",   "order",
                                      "multiplier", "divisor",  "offset",      "unit",    "access",
                                      "value",      "decimals", "labels",      "low",     "high"}};

struct Column {
    std::string header{};
    Role role = Role::Ignored;
};
using Columns = std::vector<Column>;

/// How much this row looks like a header: the number of different roles that its cells name, or 0 if none is an
/// address.
int headerScore(const CsvRow& row);
/// Goes by the headers, and checks each against the cells below it. With an empty header it goes by the cells alone.
Columns assignRoles(const CsvRow& header, std::span<const CsvRow> rows);

} // namespace rtulab::maps
