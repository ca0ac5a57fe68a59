#include "core/files/maps/columns.h"

#include "core/base/parse.h"
#include "core/files/maps/cell_readers.h"

#include <algorithm>
#include <functional>
#include <set>

namespace rtulab::maps {
namespace {

struct Synonyms {
    Role role;
    std::string_view words;
};

/// The first that matches counts, so phrases come before the words that they contain.
constexpr std::array<Synonyms, 24> kSynonyms{{
    {Role::Ignored, "slave*|station|unit id|device "
                    "address|end|last|default*|range|comment*|note*|remark*|group|category|version|example|initial"},
    {Role::Decimals, "decimals|decimal places|decimal point*|dp"},
    {Role::Table, "register type|reg type|registertype|object type|modbus "
                  "type|table|function|func|funct|fc|fcode|functioncode|funktion*|area|功能码"},
    {Role::Order, "order|endian*|swap|byteorder|wordorder"},
    {Role::ByteLength, "bytes|byte count|byte length"},
    {Role::Length, "length|len|size|count|quantity|qty|words|of reg*|num reg*|regs|anzahl|长度"},
    {Role::Name, "name|tag|label|bezeichnung|nom|nombre|名称|Название|Наименование"},
    {Role::Description, "desc*|beschreibung|meaning|definition|content*|text|comment|描述|说明|Описание"},
    {Role::Type, "type|datatype|dtype|format|typ|datentyp|tipo|encoding|representation|数据类型|类型|Тип"},
    {Role::Divisor, "divis*|divid*|div|gain|denominator|teiler"},
    {Role::Multiplier, "scale|scaling|scalefactor|multipl*|mult|factor|faktor|facteur|resolution|coef*|ratio|precision|"
                       "skalierung|系数|倍率|Множитель"},
    {Role::Access, "access*|r w|rw|read write|readwrite|permission*|attribute*|mode|zugriff|读写"},
    {Role::Unit, "unit|units|uom|einheit|unité|unidad|eu|单位|Единица"},
    {Role::Address, "addr*|adr*|dirección|地址|寄存器地址|Адрес|Регистр"},
    {Role::Address, "regist*|reg|ref|reference|modicon"},
    {Role::Offset, "offset|bias"},
    {Role::Labels, "labels|enum*|states"},
    {Role::Low, "low"},
    {Role::High, "high"},
    {Role::Value, "value"},
    {Role::Name, "parameter*|variable|signal|point|item|measurement|measurand|title|field|symbol|参数|Параметр"},
    {Role::Address, "hex|hexadecimal|dec|decimal|modbus|start"},
    {Role::Description, "data"},
    {Role::Ignored, ""},
}};

Role roleOfHeader(std::string_view header) {
    const std::string words = asWords(header);
    if (words == " registers ")
        return Role::Length;
    return std::find_if(kSynonyms.begin(), kSynonyms.end() - 1,
                        [&](const Synonyms& entry) { return hasWord(words, entry.words); })
        ->role;
}

/// One column's cells, without the empty ones.
class Sample {
public:
    Sample(std::span<const CsvRow> rows, std::size_t column) {
        for (const CsvRow& row : rows)
            if (!isPlaceholder(row.cell(column)) && std::ranges::count_if(row.cells, &std::string::size) >=
                                                        std::min<std::ptrdiff_t>(2, std::ssize(row.cells)))
                cells_.push_back(row.cell(column));
    }

    template <class Reader>
    bool mostly(Reader read) const {
        return 2 * std::ranges::count_if(cells_, [&](std::string_view cell) { return static_cast<bool>(read(cell)); }) >
               std::ssize(cells_);
    }
    bool isEmpty() const { return cells_.empty(); }
    bool isAddresses() const {
        return mostly([](std::string_view cell) {
            return readAddress(cell, true) && cell.find_first_of("0123456789") != std::string_view::npos;
        });
    }
    bool isReferences() const {
        return mostly(
            [](std::string_view cell) { return readAddress(cell, false).value_or(WrittenAddress{}).asReference; });
    }
    bool isTableNames() const {
        return mostly([](std::string_view cell) { return readTable(cell, false); });
    }
    bool isWords() const {
        return mostly([](std::string_view cell) { return !readAddress(cell, false); });
    }
    /// Such as 001A, which only hex explains.
    bool hasBareHex() const {
        return std::ranges::any_of(cells_, [](std::string_view cell) {
            return isDigit(cell[0]) && cell.size() == 4 && !readAddress(cell, false) && readAddress(cell, true);
        });
    }

private:
    std::vector<std::string_view> cells_;
};

Role roleOfCells(const Sample& cells) {
    if (cells.isEmpty())
        return Role::Ignored;
    if (!cells.isWords() && cells.isAddresses())
        return Role::Address;
    const auto isShort = [](std::string_view cell) { return splitAny(cell, " ").size() <= 2; };
    if (cells.mostly(readType) && cells.mostly(isShort))
        return Role::Type;
    if (cells.isTableNames() && cells.mostly(isShort))
        return Role::Table;
    return cells.mostly(readAccess) && cells.mostly(isShort) ? Role::Access : Role::Name;
}

Role checkedRole(Role named, const Sample& cells) {
    if (cells.isEmpty())
        return named;
    if (named == Role::Type && !cells.mostly(readType))
        return cells.isTableNames() ? Role::Table : cells.mostly(readAccess) ? Role::Access : named;
    if (named == Role::Type && cells.isTableNames())
        return Role::Table;
    if (named == Role::Table && !cells.mostly([](std::string_view cell) { return readTable(cell, true); }))
        return cells.mostly(readType) ? Role::Type : cells.mostly(readAccess) ? Role::Access : Role::Description;
    if ((named == Role::Address || named == Role::Length) && !cells.isAddresses() && cells.isWords())
        return cells.isTableNames() ? Role::Table : cells.mostly(readType) ? Role::Type : Role::Description;
    if (named == Role::Length &&
        cells.mostly([](std::string_view cell) { return parseUnsigned(cell).value_or(0) > 125; }))
        return Role::Address;
    return named;
}

/// Beside a reference such as 40108, a column "Offset" with 107 is the same address again.
bool repeatsAddress(std::span<const CsvRow> rows, std::size_t address, std::size_t offset) {
    std::size_t agreeing = 0;
    for (const CsvRow& row : rows) {
        const auto written = readAddress(row.cell(address), false);
        const auto other = parseUnsigned(row.cell(offset));
        if (!written || !other)
            continue;
        const std::uint64_t wire =
            written->asReference ? static_cast<Word>(written->asReference->first()) : written->first;
        if (*other != wire && *other + 1 != wire && *other != wire + 1)
            return false;
        agreeing += *other != 0 ? 1U : 0U;
    }
    return agreeing > 0;
}

} // namespace

int headerScore(const CsvRow& row) {
    std::set<Role> roles;
    for (const std::string& cell : row.cells)
        if (cell.size() <= 60)
            roles.insert(roleOfHeader(cell));
    roles.erase(Role::Ignored);
    const bool hasNumber =
        std::ranges::any_of(row.cells, [](const std::string& cell) { return readAddress(cell, false).has_value(); });
    const bool locates = roles.contains(Role::Address) || roles.contains(Role::Offset) || roles.size() >= 3;
    // A title such as "Register map" stands alone in its row.
    const bool isTitle = roles.size() == 1 && std::ranges::any_of(row.cells, [](const std::string& cell) {
                             return splitAny(cell, " ").size() > 1;
                         });
    return locates && !hasNumber && !isTitle ? static_cast<int>(roles.size()) : 0;
}

Columns assignRoles(const CsvRow& header, std::span<const CsvRow> rows) {
    std::size_t width = header.cells.size();
    for (const CsvRow& row : rows)
        width = header.cells.empty() ? std::max(width, row.cells.size()) : width;
    Columns columns;
    std::vector<Sample> samples;
    for (std::size_t index = 0; index < width; ++index) {
        const Sample& cells = samples.emplace_back(rows, index);
        columns.push_back(
            {std::string(header.cell(index)), header.cells.empty() ? roleOfCells(cells)
                                              : header.cell(index) == kRoleNames[Role::Table]
                                                  ? Role::Table
                                                  : checkedRole(roleOfHeader(header.cell(index)), cells)});
    }
    const auto indexOf = [&](Role role) {
        return static_cast<std::size_t>(std::ranges::find(columns, role, &Column::role) - columns.begin());
    };
    for (const Role standIn : {Role::Offset, Role::Length})
        if (indexOf(Role::Address) == width && indexOf(standIn) < width &&
            (standIn == Role::Offset || asWords(columns[indexOf(standIn)].header) == " registers "))
            columns[indexOf(standIn)].role = Role::Address;

    // Of several address columns, references say most, and hex is surest to be what crosses the wire.
    const auto rank = [&](std::size_t index) {
        const std::string words = asWords(columns[index].header);
        if (columns[index].role != Role::Address || samples[index].isEmpty())
            return columns[index].role == Role::Address ? 1 : 0;
        const bool prefixed = samples[index].mostly(
            [](std::string_view cell) { return readAddress(cell, false).value_or(WrittenAddress{}).isHex; });
        return samples[index].isReferences()        ? 5
               : hasWord(words, "hex*") || prefixed ? 4
               : hasWord(words, "addr*|adr*")       ? 3
                                                    : 2;
    };
    std::size_t address = 0;
    for (std::size_t index = 1; index < width; ++index)
        address = rank(index) > rank(address) ? index : address;

    std::set<Role> taken;
    for (std::size_t index = 0; index < width; ++index) {
        Role& role = columns[index].role;
        const bool isSecond = role != Role::Name && role != Role::Description && !taken.insert(role).second;
        if (role == Role::Address ? index != address
                                  : isSecond || (role == Role::Offset && columns[index].header != "offset" &&
                                                 repeatsAddress(rows, address, index)))
            role = Role::Ignored;
        if (role == Role::Address && (hasWord(asWords(columns[index].header), "hex*") || samples[index].hasBareHex()))
            role = Role::HexAddress;
    }
    return columns;
}

} // namespace rtulab::maps
