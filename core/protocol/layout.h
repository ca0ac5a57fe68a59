#pragma once

#include "core/protocol/field.h"
#include "core/protocol/message.h"

#include <map>
#include <optional>

namespace rtulab {

/// The variable-length data that ends a PDU.
struct Payload {
    Bytes bytes{};
    int items = 0;
};

/// How one kind of payload is typed, shown and explained. `items` is what the data belongs to, where that is known.
struct PayloadCodec {
    /// The size of one item in bits, or 0 where items vary.
    int itemBits;
    Result<Payload> (*parse)(std::string_view text);
    std::string (*toText)(ByteView data, const std::optional<Block>& items);
    Fields (*explain)(ByteView data, const std::optional<Block>& items);
};

enum class FieldKind {
    Byte,
    Word,
    Address,
    Quantity,
    /// FF00 or 0000.
    CoilState,
    /// One byte that counts the bytes after it.
    ByteCount,
    WideByteCount,
    /// Two bytes that count the items in the payload.
    ItemCount,
    ShortItemCount,
    Payload,
};

struct FieldSpec {
    FieldKind kind;
    std::string_view key;
    std::string_view label;
    std::string_view meaning;
    /// What a form starts with.
    std::string_view example = "0";
    int lowest = 0;
    int highest = 0xFFFF;
    const PayloadCodec* codec = nullptr;
    /// Empty for a value that has no name.
    std::string_view (*valueName)(int value) = nullptr;

    /// 0 for a payload, which takes the rest of the PDU.
    std::size_t width() const;
    /// Counts follow from the payload, so no form asks for them.
    bool isDerived() const { return kind >= FieldKind::ByteCount && kind <= FieldKind::ShortItemCount; }
    FieldRole role() const;
};

/// The fields that follow the function byte. Length rule, encoding, decoding and forms all come from it.
using Layout = std::span<const FieldSpec>;

/// What the first bytes of a PDU say of its length.
struct Extent {
    enum class State { NeedsMore, Known, Unpredictable };
    State state = State::Unpredictable;
    std::size_t size = 0;
    /// Where free-form data starts, or 0 if there is none.
    std::size_t payloadAt = 0;
    /// Two counts in the header agree, which noise hardly ever manages.
    bool selfConsistent = false;
};

Extent extentOf(Layout layout, ByteView pduStart);

/// Each field that is present holds an allowed value.
bool withinLimits(Layout layout, ByteView pduStart);

/// The text of each field of a form, by key.
using Form = std::map<std::string, std::string, std::less<>>;

Result<Bytes> encodeForm(Byte functionByte, Layout layout, const Form& form);
Form decodeForm(Layout layout, ByteView pdu, const std::optional<Block>& items);

/// The fields that are present, with offsets counted from the start of the PDU.
struct PlacedField {
    const FieldSpec* spec;
    std::size_t offset;
    ByteView bytes;

    int value() const { return bytes.size() == 1 ? bytes[0] : wordAt(bytes, 0); }
};
std::vector<PlacedField> placeFields(Layout layout, ByteView pdu);

} // namespace rtulab
