#include "core/protocol/layout.h"

#include "core/base/errors.h"
#include "core/base/parse.h"

#include <algorithm>

namespace rtulab {
namespace {

constexpr int kCoilOn = 0xFF00;

int bytesFor(int items, const PayloadCodec& codec) {
    return (items * codec.itemBits + 7) / 8;
}

bool allows(const FieldSpec& spec, int value) {
    if (spec.kind == FieldKind::CoilState)
        return value == 0 || value == kCoilOn;
    return value >= spec.lowest && value <= spec.highest;
}

Result<int> parseField(const FieldSpec& spec, std::string_view text) {
    const std::string label = translated(spec.label);
    if (spec.kind == FieldKind::CoilState) {
        const std::string state = lowered(trimmed(text));
        if (state == "1" || state == "on" || parseUnsigned(state) == kCoilOn)
            return kCoilOn;
        if (state == "off" || parseUnsigned(state) == 0)
            return 0;
        return fail(errors::kNotOnOrOff, label, inQuotes(text));
    }
    const bool mayBeSigned = spec.kind == FieldKind::Word && spec.lowest == 0 && spec.highest == 0xFFFF;
    return parseInteger(text, mayBeSigned ? -0x8000 : spec.lowest, spec.highest, label);
}

} // namespace

std::size_t FieldSpec::width() const {
    if (kind == FieldKind::Payload)
        return 0;
    return kind == FieldKind::Byte || kind == FieldKind::ByteCount || kind == FieldKind::ShortItemCount ? 1 : 2;
}

FieldRole FieldSpec::role() const {
    if (kind == FieldKind::Address)
        return FieldRole::Address;
    return kind == FieldKind::Quantity || isDerived() ? FieldRole::Count : FieldRole::Data;
}

Extent extentOf(Layout layout, ByteView pduStart) {
    std::size_t offset = 1;
    std::size_t itemCountAt = 0;
    for (const FieldSpec& spec : layout) {
        if (spec.kind == FieldKind::Payload)
            return {};
        if (spec.kind == FieldKind::ItemCount)
            itemCountAt = offset;
        if (spec.kind == FieldKind::ByteCount) {
            if (pduStart.size() <= offset)
                return {Extent::State::NeedsMore};
            const int count = pduStart[offset];
            const PayloadCodec& codec = *layout.back().codec;
            const bool wholeItems = codec.itemBits != 16 || count % 2 == 0;
            const bool agrees = itemCountAt == 0 || count == bytesFor(wordAt(pduStart, itemCountAt), codec);
            if (!allows(spec, count) || !wholeItems || !agrees)
                return {};
            return {Extent::State::Known, offset + 1 + pduStart[offset], offset + 1, itemCountAt != 0};
        }
        offset += spec.width();
    }
    return {Extent::State::Known, offset};
}

bool withinLimits(Layout layout, ByteView pduStart) {
    std::size_t offset = 1;
    for (const FieldSpec& spec : layout) {
        if (spec.width() == 0 || offset + spec.width() > pduStart.size())
            break;
        if (!allows(spec, PlacedField{&spec, offset, pduStart.subspan(offset, spec.width())}.value()))
            return false;
        offset += spec.width();
    }
    return true;
}

std::vector<PlacedField> placeFields(Layout layout, ByteView pdu) {
    std::vector<PlacedField> placed;
    std::size_t offset = 1;
    for (const FieldSpec& spec : layout) {
        if (offset + std::max<std::size_t>(spec.width(), 1) > pdu.size())
            break;
        const std::size_t size = spec.width() != 0 ? spec.width() : pdu.size() - offset;
        placed.push_back({&spec, offset, pdu.subspan(offset, size)});
        offset += size;
    }
    return placed;
}

Result<Bytes> encodeForm(Byte functionByte, Layout layout, const Form& form) {
    const auto textOf = [&](const FieldSpec& spec) {
        const auto found = form.find(spec.key);
        return found != form.end() ? std::string_view(found->second) : spec.example;
    };
    Result<Payload> payload = Payload{};
    if (!layout.empty() && layout.back().codec != nullptr)
        payload = layout.back().codec->parse(textOf(layout.back()));
    if (!payload)
        return failureOf(payload);

    std::size_t size = 1 + payload->bytes.size();
    for (const FieldSpec& spec : layout)
        size += spec.width();

    Bytes pdu{functionByte};
    for (const FieldSpec& spec : layout) {
        if (spec.kind == FieldKind::Payload) {
            append(pdu, payload->bytes);
            continue;
        }
        const int derived =
            spec.kind >= FieldKind::ItemCount ? payload->items : static_cast<int>(size - pdu.size() - spec.width());
        const auto value =
            spec.isDerived() ? parseField(spec, std::to_string(derived)) : parseField(spec, textOf(spec));
        if (!value)
            return failureOf(value);
        if (spec.width() == 1)
            pdu.push_back(static_cast<Byte>(*value));
        else
            appendWord(pdu, static_cast<Word>(*value));
    }
    if (pdu.size() > kMaxPduSize)
        return fail(errors::kPduTooLong, pdu.size(), kMaxPduSize);
    return pdu;
}

Form decodeForm(Layout layout, ByteView pdu, const std::optional<Block>& items) {
    Form form;
    for (const PlacedField& field : placeFields(layout, pdu)) {
        std::string& text = form[std::string(field.spec->key)];
        if (field.spec->codec != nullptr)
            text = field.spec->codec->toText(field.bytes, items);
        else if (field.spec->kind != FieldKind::CoilState)
            text = std::to_string(field.value());
        else if (allows(*field.spec, field.value()))
            text = field.value() != 0 ? "on" : "off";
        else
            text = fmt::format("0x{:04X}", field.value());
    }
    return form;
}

} // namespace rtulab
