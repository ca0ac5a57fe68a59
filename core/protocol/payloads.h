#pragma once

#include "core/protocol/layout.h"

#include <optional>

namespace rtulab {

/// The payloads that several functions share.
extern const PayloadCodec kBitsPayload;
extern const PayloadCodec kRegistersPayload;
extern const PayloadCodec kRawPayload;
Result<Payload> parseRawPayload(std::string_view text);
std::string rawPayloadText(ByteView data, const std::optional<Block>& items);

/// 0 to 65535, or down to -32768 for the two's complement.
Result<Word> parseRegisterValue(std::string_view text);
/// 0 or 1, off or on, false or true.
Result<Word> parseBitValue(std::string_view text);
/// Values of that table, between spaces or commas.
Result<Words> parseValueList(Table table, std::string_view text);
std::string valueListText(WordView values);

} // namespace rtulab
