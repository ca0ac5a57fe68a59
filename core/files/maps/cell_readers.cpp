#include "core/files/maps/cell_readers.h"

#include "core/base/parse.h"

#include <algorithm>
#include <cmath>

namespace rtulab::maps {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::string_view kDigits = "0123456789";

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != kNone; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

std::string withPlainSigns(std::string_view cell) {
    std::string text(cell.substr(0, 2 * kMaxNameSize));
    if (std::ranges::all_of(text, [](char c) { return c > 0; }))
        return text;
    for (const auto& [from, to] : {std::pair("−", "-"),
                                   {"–", "-"},
                                   {"—", "-"},
                                   {"×", "x"},
                                   {"÷", "/"},
                                   {"～", "~"},
                                   {"…", ".."},
                                   {"\u00A0", " "},
                                   {"\u202F", " "},
                                   {"’", "'"}})
        text = replaced(std::move(text), from, to);
    // Full-width forms, U+FF01 to U+FF5E, are ASCII moved up by FEE0.
    for (std::size_t at = 0; (at = text.find('\xEF', at)) != kNone && at + 2 < text.size(); ++at)
        if (const int code = (text[at + 1] & 0x3F) << 6 | (text[at + 2] & 0x3F); code >= 0xF01 && code <= 0xF5E)
            text.replace(at, 3, 1, static_cast<char>(code - 0xEE0));
    return text;
}

struct Number {
    std::uint64_t value;
    bool isHex;
    std::string digits;
};

std::optional<Number> readOneAddress(std::string_view text, bool bareDigitsAreHex) {
    text = trimmed(text);
    const std::size_t before = text.size();
    for (const std::string_view prefix : {"0x", "16#", "&h", "$", "#"})
        if (text.starts_with(prefix))
            text.remove_prefix(prefix.size());
    for (const std::string_view suffix : {"hex", "h"})
        if (text.ends_with(suffix))
            text = trimmed(text.substr(0, text.size() - suffix.size()));
    const bool isHex = bareDigitsAreHex || text.size() != before;
    std::string digits(text);
    // A spreadsheet may have grouped the thousands.
    if (!isHex && digits.size() >= 5 && digits.size() <= 7 && contains(",.' ", text.substr(digits.size() - 4, 1)))
        digits.erase(digits.size() - 4, 1);
    const auto value = parseDigits(digits, isHex ? 16 : 10);
    return value ? std::optional(Number{*value, isHex, digits}) : std::nullopt;
}

std::size_t numberLength(std::string_view text) {
    std::size_t size = std::min(text.find_first_not_of("0123456789.,", text.starts_with('-') ? 1 : 0), text.size());
    if (size > 0 && size + 1 < text.size() && (text[size] | 0x20) == 'e') {
        const std::size_t digitsAt = size + (text[size + 1] == '-' || text[size + 1] == '+' ? 2 : 1);
        if (digitsAt < text.size() && isDigit(text[digitsAt]))
            size = std::min(text.find_first_not_of(kDigits, digitsAt), text.size());
    }
    return size;
}

} // namespace

std::string asWords(std::string_view text) {
    std::string words = " ";
    char before = ' ';
    for (const char c : withPlainSigns(text)) {
        const bool inWord = isLetter(c) || isDigit(c) || c < 0;
        const bool newHump = before >= 'a' && before <= 'z' && c >= 'A' && c <= 'Z';
        if ((!inWord || newHump) && words.back() != ' ')
            words += ' ';
        if (inWord)
            words += isLetter(c) ? static_cast<char>(c | 0x20) : c;
        before = c;
    }
    return words.back() == ' ' ? words : words + ' ';
}

bool hasWord(std::string_view words, std::string_view choices) {
    return std::ranges::any_of(splitAny(choices, "|"), [&](std::string_view choice) {
        const bool prefix = choice.ends_with('*');
        choice.remove_suffix(prefix ? 1 : 0);
        for (std::size_t at = words.find(choice); at != kNone; at = words.find(choice, at + 1))
            if (words[at - 1] == ' ' && (prefix || words[at + choice.size()] == ' '))
                return true;
        return false;
    });
}

bool isPlaceholder(std::string_view cell) {
    const std::string text = lowered(withPlainSigns(cell));
    return text.find_first_not_of("-/\\") == kNone || text == "none" || text == "n/a" || text == "null" ||
           text == "#n/a";
}

std::optional<WrittenAddress> readAddress(std::string_view cell, bool bareDigitsAreHex) {
    std::string text = lowered(withPlainSigns(cell));
    if (text.starts_with("=\"") && text.ends_with('"'))
        text = text.substr(2, text.size() - 3);
    // What follows in brackets is the same address in another notation.
    text = trimmed(std::string_view(text).substr(0, text.find('(')).substr(text.starts_with('\'') ? 1 : 0));
    WrittenAddress address;
    if (text.size() > 2 && contains("134", text.substr(0, 1)) && (text[1] == 'x' || text[1] == ':')) {
        text = fmt::format("{}{:0>5}", text[0], text.substr(2));
        address.surelyReference = true;
    }
    auto first = readOneAddress(text, bareDigitsAreHex && !address.surelyReference);
    for (const std::string_view sign : {"...", "..", "~", " to ", "-", "/", ",", "\n", ".", ":"}) {
        const std::size_t at = text.find(sign);
        if (first || at == kNone)
            continue;
        const auto second = readOneAddress(text.substr(at + sign.size()), bareDigitsAreHex);
        const auto start = second ? readOneAddress(text.substr(0, at), bareDigitsAreHex) : std::nullopt;
        if (!start)
            continue;
        if ((sign == "." || sign == ":" || (sign == "," && second->value == 0)) && second->value < 16)
            address.bit = static_cast<Byte>(second->value);
        else if (const auto last = readOneAddress(text.substr(at + sign.size()), start->isHex);
                 last && last->value >= start->value)
            address.last = last->value;
        else
            continue;
        first = start;
    }
    if (!first)
        return std::nullopt;
    address.first = first->value;
    address.isHex = first->isHex;
    if (!first->isHex && first->digits.size() >= 5)
        if (const auto reference = parseReference(first->digits))
            address.asReference = *reference;
    return address;
}

std::optional<Table> readTable(std::string_view cell, bool numbers) {
    const std::string words = asWords(cell);
    // A spreadsheet may have written 4 as 4.0 or 4E+00.
    if (const auto code = parseReal(cell); code && cell.find_first_of(".E") != kNone && !contains(cell, "x"))
        return readTable(valueText(*code) == cell || std::abs(*code) > 99 ? "" : fmt::format("{:.0f}", *code), numbers);
    if (hasWord(words, "holding*|hold|hr|4x|4xxx*|halte*"))
        return Table::Holding;
    if (hasWord(words, "coil*|co|do|0x|0xxx*|discrete output*|digital output*"))
        return Table::Coil;
    if (hasWord(words, "discrete*|di|1x|1xxx*|input status|digital input*"))
        return Table::Discrete;
    if (hasWord(words, "input*|ir|3x|3xxx*"))
        return Table::Input;
    for (std::string_view word : splitAny(numbers ? words : std::string_view(), " ")) {
        for (const std::string_view prefix : {"fc", "f", "0x"})
            word.remove_prefix(word.starts_with(prefix) ? prefix.size() : 0);
        word.remove_suffix(word.ends_with('h') ? 1 : 0);
        word.remove_prefix(std::min(word.find_first_not_of('0'), word.size()));
        for (const auto& [codes, table] : {std::pair(" 1 5 15 f ", Table::Coil),
                                           {" 2 ", Table::Discrete},
                                           {" 4 ", Table::Input},
                                           {" 3 6 16 10 23 ", Table::Holding}})
            if (!word.empty() && hasWord(codes, word))
                return table;
    }
    return std::nullopt;
}

std::optional<ByteOrder> readOrder(std::string_view cell) {
    const std::string words = asWords(cell);
    const std::string packed = replaced(words, " ", "");
    for (const ByteOrder order : {ByteOrder::Abcd, ByteOrder::Cdab, ByteOrder::Badc, ByteOrder::Dcba})
        if (contains(packed, lowered(kOrderNames[order])))
            return order;
    const bool little = hasWord(words, "little*|le");
    if (contains(packed, "byteswap") || packed == "ba")
        return little ? ByteOrder::Cdab : ByteOrder::Badc;
    if (hasWord(words, "swap*|inverse*|lsw|low word") || contains(packed, "wordswap"))
        return ByteOrder::Cdab;
    if (little)
        return ByteOrder::Dcba;
    return hasWord(words, "big*|be|msw|msb|high word") || packed == "ab" ? std::optional(ByteOrder::Abcd)
                                                                         : std::nullopt;
}

std::optional<WrittenType> readType(std::string_view cell) {
    using enum TypeKind;
    if (const auto own = parseValueType(withPlainSigns(cell)))
        return WrittenType{*own};
    const std::string words = asWords(lowered(cell));
    const std::string packed = replaced(replaced(replaced(words, " ", ""), "754", ""), "utf8", "text");
    const std::size_t digitsAt = std::min(packed.find_first_of(kDigits), packed.size());
    const auto count =
        parseDigits(packed.substr(digitsAt, packed.find_first_not_of(kDigits, digitsAt) - digitsAt), 10).value_or(0);
    const auto has = [&](std::string_view parts) {
        return std::ranges::any_of(splitAny(parts, "|"), [&](std::string_view part) { return contains(packed, part); });
    };
    if (has("ascii|str|text") || (has("char") && !has("signed|uchar")))
        return count <= kMaxTextLength ? std::optional(WrittenType{{Text, static_cast<Byte>(count)}}) : std::nullopt;
    if (hasWord(words, "bool*|coil|digital|discrete|flag") || packed == "bit" || packed == "1bit")
        return WrittenType{{Bool}};

    const std::uint64_t bits = count != 0                               ? count * (has("byte") && count <= 8       ? 8
                                                                                   : has("word|reg") && count <= 4 ? 16
                                                                                                                   : 1)
                               : has("longlong|lint|qword|lword|lreal") ? 64
                               : has("dword|doubleword|dint|long") && !has("signedint")      ? 32
                               : has("long")                                                 ? 32
                               : has("double")                                               ? 64
                               : has("short|word|byte|char") || hasWord(words, "sint|usint") ? 16
                                                                                             : 0;
    const auto order = readOrder(cell);
    if (has("float|real|ieee|single|fp") || (has("double") && !has("word|int")))
        return bits == 0 || bits == 32 || bits == 64
                   ? std::optional(WrittenType{{bits == 64 ? F64 : F32}, bits == 0, order})
                   : std::nullopt;
    if (bits != 0 && bits != 8 && bits != 16 && bits != 32 && bits != 64)
        return std::nullopt;
    if (has("bcd"))
        return bits <= 32 ? std::optional(WrittenType{{bits == 32 ? Bcd32 : Bcd16}, bits == 0, order}) : std::nullopt;
    const bool lettered = digitsAt == 1 && count != 0;
    const bool isUnsigned = has("unsigned|uint|ushort|ulong|udint|ulint|usint|uchar") ||
                            (lettered && packed[0] == 'u') || packed.ends_with('u');
    const bool isSigned =
        !isUnsigned && (has("signed|int|short|long|sword") || (lettered && (packed[0] == 's' || packed[0] == 'i')));
    if (!isUnsigned && !isSigned && !has("word|byte|enum|bit|hex|acc|mask|binary"))
        return std::nullopt;
    const TypeKind kind = bits == 64   ? (isSigned ? I64 : U64)
                          : bits == 32 ? (isSigned ? I32 : U32)
                                       : (isSigned ? I16 : U16);
    return WrittenType{{kind}, bits == 0, order};
}

std::optional<bool> readAccess(std::string_view cell) {
    const std::string words = asWords(lowered(cell));
    if (hasWord(words, "w|rw|wr|wo|writ*|readwrite|schreib*") || contains(cell, "写"))
        return true;
    return hasWord(words, "r|ro|read*|lese*") || contains(cell, "读") ? std::optional(false) : std::nullopt;
}

bool isAmbiguousNumber(std::string_view cell) {
    const std::size_t mark = cell.find_first_not_of(kDigits);
    return mark >= 1 && mark <= 3 && cell[0] != '0' && cell.size() == mark + 4 &&
           (cell[mark] == ',' || cell[mark] == '.') && cell.find_first_not_of(kDigits, mark + 1) == kNone;
}

std::optional<char> decimalMarkOf(std::string_view cell) {
    cell.remove_prefix(std::min(cell.find_first_not_of("-x* "), cell.size()));
    const std::string_view digits = cell.substr(0, cell.find_first_not_of("0123456789.,"));
    const std::size_t mark = digits.find_last_of(".,");
    if (mark == kNone || mark + 1 == digits.size() || isAmbiguousNumber(digits) || digits.find(digits[mark]) != mark)
        return std::nullopt;
    return digits[mark];
}

std::optional<double> readNumber(std::string_view cell, char decimalMark) {
    std::string text = withPlainSigns(cell);
    std::erase_if(text, [](char c) { return c == ' ' || c == '\''; });
    const char mark = decimalMarkOf(text).value_or(decimalMark);
    const char grouping = mark == ',' ? '.' : ',';
    for (std::size_t at = text.find(grouping); at != kNone; at = text.find(grouping, at)) {
        if (std::min(text.find_first_not_of(kDigits, at + 1), text.size()) != at + 4)
            return std::nullopt;
        text.erase(at, 1);
    }
    return parseReal(replaced(text, ",", "."));
}

ScaledUnit readScaledUnit(std::string_view cell, char decimalMark) {
    if (const auto plain = readNumber(cell, decimalMark))
        return {plain};
    const std::string text = withPlainSigns(cell);
    std::string_view rest = text;
    const auto takeSign = [&](std::string_view signs) {
        const bool found =
            !rest.empty() && contains(signs, rest.substr(0, 1)) && numberLength(trimmed(rest.substr(1))) > 0;
        rest = found ? trimmed(rest.substr(1)) : rest;
        return found;
    };
    const auto takeNumber = [&] {
        const std::size_t size = numberLength(rest);
        const auto value = readNumber(rest.substr(0, size), decimalMark);
        rest = trimmed(rest.substr(size));
        return value.value_or(NAN);
    };
    const bool divides = takeSign("/");
    if (divides || takeSign("xX*") || numberLength(rest) > 0) {
        double factor = divides ? 1 / takeNumber() : takeNumber();
        if (takeSign("/:"))
            factor /= takeNumber();
        else if (takeSign("^"))
            factor = std::pow(factor, takeNumber());
        // "1/min" is a unit.
        if (std::isnormal(factor) && !rest.starts_with('/') && (rest.empty() || !isDigit(rest[0])) &&
            !rest.starts_with('-') && !rest.starts_with('~'))
            return {parseReal(fmt::format("{:.15g}", factor)), std::string(rest)};
        return {std::nullopt, std::string(cell)};
    }
    // "V/10" counts tenths of a volt, and "V (x0.1)" and "V x 0.1" say the same.
    const std::size_t sign =
        text.find_first_of("/*(", 1) != kNone && text.ends_with(')') ? text.rfind('(') : text.find_last_of("/*x");
    if (sign != kNone && sign > 0) {
        const std::string_view tail = std::string_view(text).substr(sign);
        const std::string_view scale =
            tail.starts_with('(') && tail.size() > 2 ? tail.substr(1, tail.size() - 2) : tail;
        rest = scale;
        if (takeSign("/xX*") || numberLength(scale) > 0)
            if (const ScaledUnit inner = readScaledUnit(scale, decimalMark); inner.factor && inner.unit.empty())
                return {inner.factor, std::string(trimmed(std::string_view(text).substr(0, sign)))};
    }
    return {std::nullopt, std::string(cell)};
}

} // namespace rtulab::maps
