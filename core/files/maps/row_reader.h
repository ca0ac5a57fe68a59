#pragma once

#include "core/files/maps/cell_readers.h"
#include "core/files/maps/map_import.h"

#include <optional>
#include <set>

namespace rtulab::maps {

/// Turns the rows of a map into points, once its columns are known, and notes each assumption that it has to make.
class RowReader {
public:
    RowReader(ImportedMap& map, const MapOptions& options, std::span<const CsvRow> rows, char separator);
    void read(CsvRow row);
    /// The bytes of names, units, labels and values that the points so far would take if each were written out.
    std::size_t textSize() const { return textSize_; }
    /// Only ranges can go beyond this. It leaves room for the rest of a workspace.
    static constexpr std::size_t kMaxTextSize = std::size_t{64} << 20U;

private:
    struct Place {
        Table table;
        Address address;
        /// Registers, where a range or a length gives them.
        std::optional<int> span;
        std::optional<Byte> bit;
    };

    void chooseAddressing(std::span<const CsvRow> rows);
    void chooseDecimalMark(std::span<const CsvRow> rows);
    void assume(const std::string& assumption);
    std::string_view cell(Role role) const;
    std::string header(Role role) const;
    std::optional<WrittenAddress> writtenAddress() const;
    std::string whyNoAddress();

    Result<> readPoints();
    Result<Place> readPlace();
    Result<> readPointType(Point& point, const Place& place);
    Result<> readScaling(Point& point);
    Result<> readDetails(Point& point);
    Result<std::optional<double>> readOptionalNumber(Role role);
    std::string readName(const Point& point) const;
    void readServed(Point& point);

    ImportedMap& map_;
    const MapOptions& options_;
    char separator_;
    /// Our own headers, letter for letter; then no cell is read as anything but what it says.
    bool ownForm_ = false;
    char decimalMark_ = '.';
    std::map<Role, std::size_t> columnOf_;
    std::set<std::string> assumed_;
    std::optional<Table> sectionTable_;
    CsvRow row_;
    std::size_t textSize_ = 0;
};

} // namespace rtulab::maps
