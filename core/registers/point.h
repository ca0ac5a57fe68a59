#pragma once

#include "core/base/ids.h"
#include "core/protocol/address.h"
#include "core/registers/label.h"
#include "core/registers/value_type.h"

#include <memory>
#include <optional>

namespace rtulab {

constexpr std::size_t kMaxPoints = 100'000;
constexpr std::size_t kMaxNameSize = 1000;

/// One named value of a device. The master polls it, the slave serves it, the monitor learns it.
struct Point {
    std::string name{};
    Table table = Table::Holding;
    Address address{};
    ValueType type{};
    ByteOrder order = ByteOrder::Abcd;
    bool writable = true;
    /// The shown value is raw * scale + offset.
    double scale = 1;
    double offset = 0;
    std::string unit{};
    /// As many as the scale calls for, if empty.
    std::optional<int> decimals{};
    Labels labels{};
    /// In the shown unit. A value outside them is marked, and a write outside them refused.
    std::optional<double> low{};
    std::optional<double> high{};
    /// What the emulator serves, in the shown unit: a constant or a generator.
    std::string served{};
    /// The column that a replay(...) generator names, once it has been read.
    std::shared_ptr<const std::vector<double>> replayed{};
    /// A workspace keeps this; a map does not.
    bool plotted = false;
    /// Unique within a PointList, and kept through edits. It is 0 until share() gives it one.
    PointId id{};

    /// Only for a point that has passed checkPoint().
    Block block() const { return *Block::make(table, address, type.registers()); }
    bool canBeWritten() const { return writable && isWritable(table); }
    bool isScaled() const { return (scale != 1 || offset != 0) && type.kind != TypeKind::Text; }

    bool operator==(const Point&) const = default;
};

using Points = std::vector<Point>;
/// Shared between threads and between devices of one kind, and so never changed in place.
using PointList = std::shared_ptr<const Points>;
/// Gives an id to each point that has none, or that has the id of an earlier one.
PointList share(Points points);

Result<> checkPoint(const Point& point);
/// As in "holding 10".
std::string defaultPointName(Table table, Address address);
/// A plain register or bit.
Point rawPoint(Table table, Address address);
/// For keys and headers: a name that several points have gets each one's reference after it.
std::vector<std::string> uniqueNames(const Points& points);

/// In the shown unit.
Result<Value> readPoint(const Point& point, WordView words);
/// With its decimals and labels but no unit, as in "21.5" or "Running (2)".
std::string shownText(const Point& point, const Value& value);
/// As in "21.5 °C".
std::string shownWithUnit(const Point& point, const Value& value);
/// The same, but never rounded to the point's decimals: for all that tells of a write.
std::string exactWithUnit(const Point& point, const Value& value);
bool isBeyondLimits(const Point& point, const Value& value);

/// Reads a number in the shown unit, a label, or a text.
Result<Value> parseShown(const Point& point, std::string_view text);
/// Rounds to the nearest step of the scale; fails if the type cannot hold it.
Result<Words> encodePoint(const Point& point, const Value& shown, Word around = 0);
/// The nearest value that the type can hold.
Words encodeClamped(const Point& point, double shown, Word around);

} // namespace rtulab
