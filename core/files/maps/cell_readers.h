#pragma once

#include "core/registers/point.h"

#include <optional>

// Reads single cells of a register map as vendors write them.
namespace rtulab::maps {

/// In lower case, with a space for each run of punctuation and at both ends: " data type ".
std::string asWords(std::string_view text);
/// `choices` are parted by "|". One that ends in "*" matches any word that starts so.
bool hasWord(std::string_view words, std::string_view choices);
/// Empty, or a dash, "n/a" and the like.
bool isPlaceholder(std::string_view cell);

struct WrittenAddress {
    std::uint64_t first = 0;
    /// Of a range.
    std::optional<std::uint64_t> last{};
    /// As in 40001.3.
    std::optional<Byte> bit{};
    bool isHex = false;
    /// What it means if it is a reference.
    std::optional<Block> asReference{};
    /// Written as 4x0001, which can be nothing else.
    bool surelyReference = false;
};
std::optional<WrittenAddress> readAddress(std::string_view cell, bool bareDigitsAreHex);

/// A name such as "Holding register", a prefix such as "4x", or with `numbers` a function code.
std::optional<Table> readTable(std::string_view cell, bool numbers);

struct WrittenType {
    /// A text's length is 0 if the name does not give it.
    ValueType type{};
    /// As with "int" or "unsigned"; a range or a length may then widen it.
    bool widthIsOpen = false;
    std::optional<ByteOrder> order{};
};
std::optional<WrittenType> readType(std::string_view cell);
std::optional<ByteOrder> readOrder(std::string_view cell);
/// Whether it may be written.
std::optional<bool> readAccess(std::string_view cell);

/// The decimal mark that a cell proves, as "0,1" does and "1,000" does not.
std::optional<char> decimalMarkOf(std::string_view cell);
/// As in "1,000" or "1.500".
bool isAmbiguousNumber(std::string_view cell);
std::optional<double> readNumber(std::string_view cell, char decimalMark);

struct ScaledUnit {
    std::optional<double> factor{};
    std::string unit{};
};
/// "0.1", "x0.1", "/10", "1/10", "10^-1", "0,1 V", "V/10", or just a unit.
ScaledUnit readScaledUnit(std::string_view cell, char decimalMark);

} // namespace rtulab::maps
