#include "core/protocol/payloads.h"

#include "core/base/errors.h"
#include "core/base/parse.h"

#include <algorithm>

namespace rtulab {
namespace {

Result<Payload> parseBits(std::string_view text) {
    return parseValueList(Table::Coil, text).map([](const Words& bits) {
        return Payload{packBits(bits), static_cast<int>(bits.size())};
    });
}

Words bitsOf(ByteView data, const std::optional<Block>& items) {
    return unpackBits(data, items ? items->size() : 8 * data.size());
}

std::string bitsText(ByteView data, const std::optional<Block>& items) {
    return valueListText(bitsOf(data, items));
}

Field itemField(const std::optional<Block>& items, std::size_t index, const std::string& unplacedLabel) {
    if (!items || index >= items->size())
        return {.key = fmt::format("item{}", index),
                .label = unplacedLabel,
                .meaning = phrase("Only the request says which address this is.")};
    const Address address = items->at(static_cast<int>(index));
    return {.key = std::to_string(number(address)),
            .label = phrase("Address {}", number(address)),
            .meaning = phrase("The {} that manuals call {}.", itemName(items->table()),
                              referenceText(items->table(), address))};
}

Fields explainBits(ByteView data, const std::optional<Block>& items) {
    Fields fields;
    for (const Word bit : bitsOf(data, items)) {
        const std::size_t index = fields.size();
        Field& field = fields.emplace_back(itemField(items, index, phrase("Bit {}", index + 1)));
        field.offset = index / 8;
        field.size = 1;
        field.value = bit != 0 ? phrase("1 (on)") : phrase("0 (off)");
    }
    return fields;
}

Result<Payload> parseRegisters(std::string_view text) {
    return parseValueList(Table::Holding, text).map([](const Words& words) {
        return Payload{packWords(words), static_cast<int>(words.size())};
    });
}

std::string registersText(ByteView data, const std::optional<Block>& /*items*/) {
    return valueListText(unpackWords(data));
}

Fields explainRegisters(ByteView data, const std::optional<Block>& items) {
    Fields fields;
    for (const Word word : unpackWords(data)) {
        const std::size_t index = fields.size();
        Field& field = fields.emplace_back(itemField(items, index, phrase("Register {}", index + 1)));
        field.offset = 2 * index;
        field.size = 2;
        field.value = word < 0x8000 ? std::to_string(word) : phrase("{} or {}", word, static_cast<std::int16_t>(word));
    }
    return fields;
}

Fields explainRaw(ByteView /*data*/, const std::optional<Block>& /*items*/) {
    return {};
}

} // namespace

const PayloadCodec kBitsPayload{1, parseBits, bitsText, explainBits};
const PayloadCodec kRegistersPayload{16, parseRegisters, registersText, explainRegisters};
const PayloadCodec kRawPayload{8, parseRawPayload, rawPayloadText, explainRaw};

Result<Payload> parseRawPayload(std::string_view text) {
    return parseHexBytes(text).map([](const Bytes& bytes) { return Payload{bytes, static_cast<int>(bytes.size())}; });
}

std::string rawPayloadText(ByteView data, const std::optional<Block>& /*items*/) {
    return toHex(data);
}

Result<Word> parseRegisterValue(std::string_view text) {
    return parseInteger(text, -0x8000, 0xFFFF, phrase("A register's value")).map([](int value) {
        return static_cast<Word>(value);
    });
}

Result<Word> parseBitValue(std::string_view text) {
    const std::string word = lowered(trimmed(text));
    if (word == "on" || word == "true" || parseUnsigned(word) == 1)
        return 1;
    if (word == "off" || word == "false" || parseUnsigned(word) == 0)
        return 0;
    return fail(errors::kNotABit, inQuotes(text));
}

Result<Words> parseValueList(Table table, std::string_view text) {
    Words values;
    for (const std::string_view item : splitAny(text, " ,;\t\r\n")) {
        const auto value = holdsBits(table) ? parseBitValue(item) : parseRegisterValue(item);
        if (!value)
            return failureOf(value);
        values.push_back(*value);
    }
    return values;
}

std::string valueListText(WordView values) {
    std::vector<std::string> parts;
    for (const Word value : values)
        parts.push_back(std::to_string(value));
    return joined(parts, ", ");
}

} // namespace rtulab
