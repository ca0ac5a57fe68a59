#include "core/files/maps/row_reader.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/registers/generator.h"

namespace rtulab::maps {
namespace {

constexpr std::size_t kMaxAssumptions = 200;

std::string onOneLine(std::string_view cell) {
    std::vector<std::string> lines;
    for (const std::string_view line : splitAny(cell, std::string_view("\r\n\0", 3)))
        lines.emplace_back(trimmed(line));
    return joined(lines, " ");
}

ValueType widened(ValueType type, int registers) {
    using enum TypeKind;
    if (type.isFloat())
        return {registers == 4 ? F64 : F32};
    if (type.kind == Bcd16)
        return {registers == 2 ? Bcd32 : Bcd16};
    if (registers == 2 || registers == 4)
        return {registers == 2 ? (type.isSigned() ? I32 : U32) : (type.isSigned() ? I64 : U64)};
    return type;
}

} // namespace

RowReader::RowReader(ImportedMap& map, const MapOptions& options, std::span<const CsvRow> rows, char separator)
    : map_(map), options_(options), separator_(separator) {
    for (std::size_t index = 0; index < map.columns.size(); ++index)
        columnOf_.try_emplace(map.columns[index].role, index);
    ownForm_ = columnOf_.contains(Role::Table) &&
               std::ranges::all_of(map.columns,
                                   [](const Column& column) {
                                       return column.header.empty() ||
                                              column.header ==
                                                  (column.role == Role::Multiplier ? "scale" : kRoleNames[column.role]);
                                   }) &&
               !map.columns[0].header.empty();
    chooseAddressing(rows);
    chooseDecimalMark(rows);
}

void RowReader::assume(const std::string& assumption) {
    if (assumed_.size() < kMaxAssumptions && assumed_.insert(assumption).second)
        map_.assumptions.push_back(assumption);
}

std::string_view RowReader::cell(Role role) const {
    const auto column = columnOf_.find(role);
    return column != columnOf_.end() ? row_.cell(column->second) : std::string_view();
}

std::string RowReader::header(Role role) const {
    return inQuotes(onOneLine(map_.columns[columnOf_.at(role)].header));
}

std::optional<WrittenAddress> RowReader::writtenAddress() const {
    const bool hex = columnOf_.contains(Role::HexAddress);
    return readAddress(cell(hex ? Role::HexAddress : Role::Address), hex);
}

void RowReader::chooseAddressing(std::span<const CsvRow> rows) {
    std::size_t addresses = 0;
    std::size_t references = 0;
    std::optional<WrittenAddress> example;
    bool countsFromZero = false;
    for (const CsvRow& row : rows) {
        row_ = row;
        const auto written = writtenAddress();
        if (!written)
            continue;
        const auto table = readTable(cell(Role::Table), true);
        const bool fits =
            written->asReference && table.value_or(written->asReference->table()) == written->asReference->table();
        // A spreadsheet turns the coil 00001 into 1.
        const bool maybeCoil = written->first < 10'000 && !written->isHex &&
                               (table ? table == Table::Coil
                                      : readType(cell(Role::Type)).value_or(WrittenType{}).type.kind == TypeKind::Bool);
        addresses += fits || !maybeCoil ? 1 : 0;
        references += fits ? 1 : 0;
        countsFromZero =
            countsFromZero || (written->first % 10'000 == 0 && written->first <= 40'000 && written->first != 20'000);
        example = fits && !example ? written : example;
    }
    const bool likeReferences = 2 * references > addresses && !countsFromZero;
    map_.addressing =
        options_.addressing.value_or(likeReferences && !ownForm_ ? Addressing::Reference : Addressing::Wire);
    if (options_.addressing)
        return;
    if (map_.addressing == Addressing::Reference)
        assume(phrase("{} is read as a reference, meaning {}; and so on for the others.", example->first,
                      example->asReference->text()));
    else if (!ownForm_ || likeReferences)
        assume(phrase("Addresses are read as {} wire addresses, counted from 0. If the manual counts otherwise, choose "
                      "one-based or reference.",
                      columnOf_.contains(Role::HexAddress) ? phrase("hex") : phrase("plain")));
}

void RowReader::chooseDecimalMark(std::span<const CsvRow> rows) {
    std::map<char, int> votes;
    for (const CsvRow& row : rows)
        for (const Role role : {Role::Multiplier, Role::Divisor, Role::Offset, Role::Unit, Role::Value})
            if (const auto mark = columnOf_.contains(role) ? decimalMarkOf(row.cell(columnOf_[role])) : std::nullopt)
                ++votes[*mark];
    decimalMark_ = votes[','] > votes['.'] ? ',' : '.';
}

std::string RowReader::whyNoAddress() {
    const auto filled = std::ranges::count_if(row_.cells, &std::string::size);
    const std::string& first = *std::ranges::find_if(row_.cells, &std::string::size);
    if (headerScore(row_) > 1)
        return phrase("The header is repeated here.");
    if (filled > 1) {
        const std::string_view written = cell(columnOf_.contains(Role::HexAddress) ? Role::HexAddress : Role::Address);
        return written.empty() ? phrase("It has no address: {}.", inQuotes(first))
                               : phrase("{} is not an address.", inQuotes(written));
    }
    const bool namesTable = hasWord(asWords(first), "input reg*|holding*|coil*|discrete input*|3x|4x");
    if (const auto table = namesTable && !columnOf_.contains(Role::Table) ? readTable(first, false) : std::nullopt)
        sectionTable_ = table;
    return phrase("A title or section, with no address: {}.", inQuotes(first));
}

void RowReader::read(CsvRow row) {
    // An unquoted generator such as sine(1,2,3) falls apart at its commas.
    if (const auto value = columnOf_.find(Role::Value);
        value != columnOf_.end() && contains(row.cell(value->second), "(")) {
        const auto call = row.cells.begin() + static_cast<std::ptrdiff_t>(value->second);
        auto next = call + 1;
        for (auto spare = std::ssize(row.cells) - std::ssize(map_.columns); spare > 0 && !call->ends_with(')'); --spare)
            *call += "," + *next++;
        row.cells.erase(call + 1, next);
    }
    row_ = std::move(row);
    if (!writtenAddress())
        map_.skipped.push_back({row_.line, whyNoAddress()});
    else if (const auto read = readPoints(); !read)
        map_.skipped.push_back({row_.line, read.error().message()});
}

Result<> RowReader::readPoints() {
    for (std::size_t extra = map_.columns.size(); extra < row_.cells.size(); ++extra)
        if (!row_.cells[extra].empty())
            return fail(errors::kRowHasExtraCells, inQuotes(std::string(1, separator_)));
    const auto place = readPlace();
    if (!place)
        return failureOf(place);
    Point point{.table = place->table, .address = place->address};
    point.name = readName(point);
    auto read = readPointType(point, *place)
                    .and_then([&] { return readScaling(point); })
                    .and_then([&] { return readDetails(point); })
                    .and_then([&] { return checkPoint(point); });
    if (!read)
        return read;
    readServed(point);

    const int size = point.type.registers();
    const int span = place->span.value_or(size);
    if (span % size != 0)
        return fail(errors::kRowSizeContradictsType, span, point.type.name(), size);
    if (const auto whole = Block::make(point.table, point.address, span); !whole)
        return failureOf(whole);
    if (span > size)
        assume(phrase("A range that is longer than its type is read as several numbered points."));
    textSize_ += static_cast<std::size_t>(span / size) *
                 (point.name.size() + point.unit.size() + point.labels.text().size() + point.served.size());
    for (int index = 0; index < span / size && map_.points.size() <= kMaxPoints && textSize_ <= kMaxTextSize; ++index) {
        Point& added = map_.points.emplace_back(point);
        added.address = static_cast<Address>(number(point.address) + index * size);
        if (span > size)
            added.name += fmt::format(" {}", index + 1);
    }
    return {};
}

Result<RowReader::Place> RowReader::readPlace() {
    const WrittenAddress written = *writtenAddress();
    std::optional<Table> table = readTable(cell(Role::Table), true);
    if (!table && !isPlaceholder(cell(Role::Table)))
        return fail(errors::kRowTableUnknown, inQuotes(cell(Role::Table)));
    if (table && !readTable(cell(Role::Table), false))
        assume(
            phrase("The numbers under {} are read as function codes: 3 is holding, 4 is input.", header(Role::Table)));

    std::uint64_t address = written.first;
    if (map_.addressing == Addressing::Reference || written.surelyReference) {
        const bool maybeCoil = table ? table == Table::Coil
                                     : readType(cell(Role::Type)).value_or(WrittenType{}).type.kind == TypeKind::Bool;
        const auto reference = written.asReference ? Result<Block>(*written.asReference)
                                                   : parseReference(fmt::format("{:0{}}", address, maybeCoil ? 5 : 1));
        if (!reference)
            return failureOf(reference);
        if (table && table != reference->table())
            return fail(errors::kRowReferenceContradictsTable, address, itemName(reference->table()),
                        kTableNames[*table]);
        table = reference->table();
        address = static_cast<Word>(reference->first());
    } else if (map_.addressing == Addressing::OneBased && address-- == 0) {
        return fail(errors::kRowAddressZero);
    }
    if (address >= kTableSize || written.last.value_or(written.first) - written.first >= kTableSize)
        return fail(errors::kRowAddressTooHigh);
    if (!table && !options_.table)
        assume(sectionTable_ ? phrase("Rows under a section such as \"{}\" are taken to be in that table.",
                                      itemName(*sectionTable_, 2))
                             : phrase("The holding table is assumed where none is given."));

    Place place{table.value_or(options_.table.value_or(sectionTable_.value_or(Table::Holding))),
                static_cast<Address>(address), std::nullopt, written.bit};
    const bool inBytes = columnOf_.contains(Role::ByteLength) && !columnOf_.contains(Role::Length);
    const auto length = readScaledUnit(cell(inBytes ? Role::ByteLength : Role::Length), decimalMark_);
    if (written.last) {
        place.span = static_cast<int>(*written.last - written.first) + 1;
    } else if (length.factor >= 1 && length.factor <= kTableSize && !holdsBits(place.table)) {
        const std::string unit = asWords(length.unit);
        const int perRegister = hasWord(unit, "bit*") ? 16 : inBytes || hasWord(unit, "byte*") ? 2 : 1;
        place.span = (static_cast<int>(*length.factor) + perRegister - 1) / perRegister;
        // A bare size may count bytes or bits, so it only ever fills in what the type leaves open.
        if (const auto type = readType(cell(Role::Type)); type && !type->widthIsOpen && type->type.registers() > 0)
            place.span.reset();
        else if (perRegister == 1)
            assume(phrase("{} is read as a number of registers.", header(inBytes ? Role::ByteLength : Role::Length)));
    }
    return place;
}

Result<> RowReader::readPointType(Point& point, const Place& place) {
    const std::string_view text = cell(Role::Type);
    const auto written = isPlaceholder(text)
                             ? WrittenType{{holdsBits(place.table) ? TypeKind::Bool : TypeKind::U16}, true}
                             : readType(text);
    if (!written)
        return fail(errors::kRowTypeUnknown, inQuotes(text));
    point.type = written->widthIsOpen && place.span && !holdsBits(place.table) ? widened(written->type, *place.span)
                                                                               : written->type;
    point.order = written->order.value_or(ByteOrder::Abcd);
    if (point.type.kind == TypeKind::Text &&
        (point.type.length == 0 || place.span.value_or(point.type.registers()) != point.type.registers())) {
        if (!place.span || 2 * *place.span > kMaxTextLength)
            return fail(errors::kRowTextLength, kMaxTextLength);
        point.type.length = static_cast<Byte>(2 * *place.span);
    }
    if (place.bit && !holdsBits(place.table) && (point.type.kind == TypeKind::Bool || *place.bit != 0))
        point.type = {TypeKind::Bits, 1, *place.bit};
    if (isPlaceholder(text) && !holdsBits(place.table))
        assume(phrase("A row with no type is read as {}.", point.type.name()));
    else if (!text.empty() && lowered(text) != point.type.name())
        assume(phrase("The type {} is read as {}.", inQuotes(text), point.type.name()));

    if (const std::string_view order = cell(Role::Order); !isPlaceholder(order)) {
        if (!readOrder(order))
            return fail(errors::kRowOrderUnknown, inQuotes(order));
        point.order = *readOrder(order);
        if (lowered(order) != lowered(kOrderNames[point.order]))
            assume(phrase("The order {} is read as {}.", inQuotes(order), kOrderNames[point.order]));
    } else if (!written->order && point.type.registers() > 1 && !ownForm_) {
        assume(phrase("The byte order ABCD is assumed where none is given."));
    }
    return {};
}

Result<std::optional<double>> RowReader::readOptionalNumber(Role role) {
    if (isPlaceholder(cell(role)))
        return std::nullopt;
    if (const auto value = readNumber(cell(role), decimalMark_))
        return value;
    return fail(errors::kCellNotNumber, inQuotes(cell(role)), header(role));
}

Result<> RowReader::readScaling(Point& point) {
    const std::string unitText = onOneLine(withoutFormulaGuard(cell(Role::Unit)));
    ScaledUnit unit = ownForm_                  ? ScaledUnit{std::nullopt, unitText}
                      : isPlaceholder(unitText) ? ScaledUnit{}
                                                : readScaledUnit(unitText, decimalMark_);
    for (const Role role : {Role::Multiplier, Role::Divisor}) {
        if (isPlaceholder(cell(role)))
            continue;
        const ScaledUnit scale = readScaledUnit(cell(role), decimalMark_);
        if (!scale.factor || *scale.factor == 0)
            return fail(errors::kCellZeroOrNotNumber, inQuotes(cell(role)), header(role));
        const bool divides = role == Role::Divisor && !contains(cell(role), "/");
        point.scale = divides ? point.scale / *scale.factor : point.scale * *scale.factor;
        unit.unit = unit.unit.empty() ? scale.unit : unit.unit;
        if (!ownForm_)
            assume(role == Role::Divisor ? phrase("{} is read as a divisor.", header(role))
                                         : phrase("{} is read as a multiplier.", header(role)));
        if (isAmbiguousNumber(cell(role)))
            assume(phrase("{} is read as {}.", inQuotes(cell(role)), *scale.factor));
    }
    if (unit.factor && *unit.factor != 1) {
        if (point.scale != 1 && point.scale != *unit.factor)
            return fail(errors::kRowScaleContradictsUnit, point.scale, inQuotes(unitText), *unit.factor);
        point.scale = *unit.factor;
        assume(phrase("The unit {} is read as a scale of {} and the unit {}.", inQuotes(unitText), point.scale,
                      inQuotes(unit.unit)));
    }
    point.unit = std::move(unit.unit);
    return readOptionalNumber(Role::Offset).map([&](std::optional<double> offset) {
        point.offset = offset.value_or(0);
    });
}

Result<> RowReader::readDetails(Point& point) {
    const auto access = readAccess(cell(Role::Access));
    if (!access && !isPlaceholder(cell(Role::Access)))
        assume(phrase("The access {} is not known, and is read as read-only.", inQuotes(cell(Role::Access))));
    point.writable = access.value_or(isPlaceholder(cell(Role::Access)));
    if (const auto labels = Labels::parse(withoutFormulaGuard(cell(Role::Labels))))
        point.labels = *labels;
    else
        assume(phrase("Labels that are not written as in 0=Off; 1=On are left out."));
    return readOptionalNumber(Role::Low)
        .and_then([&](std::optional<double> low) {
            point.low = low;
            return readOptionalNumber(Role::High);
        })
        .and_then([&](std::optional<double> high) {
            point.high = high;
            return readOptionalNumber(Role::Decimals);
        })
        .map([&](std::optional<double> decimals) {
            if (decimals)
                point.decimals = static_cast<int>(std::clamp(*decimals, -1.0, 99.0));
            if (decimals > 0 && !ownForm_ && !point.isScaled() && !point.type.isFloat())
                assume(
                    phrase("{} only sets the digits shown. If it places the decimal point, give those points a scale.",
                           header(Role::Decimals)));
        });
}

std::string RowReader::readName(const Point& point) const {
    for (const Role role : {Role::Name, Role::Description})
        for (std::size_t index = 0; index < map_.columns.size(); ++index)
            if (map_.columns[index].role == role && !row_.cell(index).empty())
                return onOneLine(withoutFormulaGuard(row_.cell(index)));
    return defaultPointName(point.table, point.address);
}

void RowReader::readServed(Point& point) {
    point.served = withoutFormulaGuard(cell(Role::Value));
    const auto number = point.type.kind != TypeKind::Text ? readNumber(point.served, decimalMark_) : std::nullopt;
    if (number && (decimalMark_ == ',' ? !parseUnsigned(point.served) : !parseReal(point.served)))
        point.served = valueText(*number);
    if (const auto valid = checkServed(point); !valid) {
        map_.badValues.push_back({row_.line, valid.error().message()});
        point.served.clear();
    }
}

} // namespace rtulab::maps
