#pragma once

#include "core/files/maps/columns.h"
#include "core/registers/point.h"

#include <map>
#include <optional>

namespace rtulab {

enum class Addressing { Wire, OneBased, Reference };
constexpr Names<Addressing, 3> kAddressingNames{{"wire", "one-based", "reference"}};

/// What the user has decided; the importer works out the rest and says so.
struct MapOptions {
    /// For rows that name none.
    std::optional<Table> table{};
    std::optional<Addressing> addressing{};
    std::string encoding{};
    /// By column, counted from 0.
    std::map<std::size_t, maps::Role> roles{};
};

struct RowRemark {
    int line;
    std::string text;
};

struct ImportedMap {
    Points points{};
    maps::Columns columns{};
    Addressing addressing = Addressing::Wire;
    std::vector<std::string> assumptions{};
    /// Each row that is neither blank, the header nor a point, with the reason.
    std::vector<RowRemark> skipped{};
    /// Points whose value for the emulator could not be used.
    std::vector<RowRemark> badValues{};

    /// The assumptions and remarks, a line each.
    std::vector<std::string> report() const;
};

/// Reads a register map as a vendor wrote it. It may find no points; its report then says why.
Result<ImportedMap> importMap(std::string_view bytes, const MapOptions& options = {});

} // namespace rtulab
