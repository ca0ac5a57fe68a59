#pragma once

#include "core/protocol/payloads.h"

namespace rtulab {

constexpr FieldSpec kStartAddressField{FieldKind::Address, "address", "Start address",
                                       "The first address, counted from 0 and sent high byte first."};
constexpr FieldSpec kAddressField{FieldKind::Address, "address", "Address",
                                  "The address, counted from 0 and sent high byte first."};

constexpr FieldSpec quantityField(int most, FieldKind kind = FieldKind::Quantity) {
    return {kind, "quantity", "Quantity", "How many coils, inputs or registers.", "1", 1, most};
}

constexpr FieldSpec byteCountField(int least, int most) {
    return {FieldKind::ByteCount, "byte_count", "Byte count", "How many bytes of data follow.", "", least, most};
}

constexpr FieldSpec kBitsField{.kind = FieldKind::Payload,
                               .key = "values",
                               .label = "Bits",
                               .meaning = "Eight to a byte; the first is the lowest bit of the first byte.",
                               .example = "1, 0, 1",
                               .codec = &kBitsPayload};
constexpr FieldSpec kRegistersField{.kind = FieldKind::Payload,
                                    .key = "values",
                                    .label = "Registers",
                                    .meaning = "Two bytes each, high byte first.",
                                    .example = "10, 258",
                                    .codec = &kRegistersPayload};

} // namespace rtulab
