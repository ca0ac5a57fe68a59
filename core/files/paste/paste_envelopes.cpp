#include "core/files/paste/paste_envelopes.h"

#include "core/framing/envelope.h"
#include "core/protocol/crc.h"
#include "core/protocol/pdu.h"

namespace rtulab {
namespace {

bool readsAsMessage(ByteView frame, Encoding encoding) {
    const auto message = unwrap(frame, encoding);
    return message && findFunction(message->function()) != nullptr &&
           (isWellFormed(message->pdu, Side::Request) || isWellFormed(message->pdu, Side::Reply));
}

} // namespace

std::optional<std::pair<PastedFrame, std::size_t>> findEnvelope(ByteView bytes, std::size_t firstTokenSize,
                                                                bool afterColon, bool startsLine) {
    if (const ByteView content = bytes.first(std::min(firstTokenSize, bytes.size()));
        afterColon && content.size() >= 3 && content.size() < kMaxFrameSize) {
        const Bytes frame = asciiFrame(content);
        // A label such as "Tx:" puts a colon before RTU frames too.
        const bool likeAscii = readsAsMessage(frame, Encoding::Ascii);
        if (crc16(content) != 0 ? (startsLine && (likeAscii || lrc(content) == 0)) || (likeAscii && lrc(content) == 0)
                                : likeAscii && lrc(content) == 0)
            return {{{Encoding::Ascii, frame}, content.size()}};
    }
    if (bytes.size() > kTcpPrefixSize + 1 && bytes[0] == ':' && isHexDigit(static_cast<char>(bytes[1]))) {
        const ByteView frame = bytes.first(std::min(2 * asciiContent(bytes).size() + 3, bytes.size()));
        if (frame.size() > kTcpPrefixSize + 2 && frame.back() == '\n')
            return {{{Encoding::Ascii, copyOf(frame)}, frame.size()}};
    }
    if (bytes.size() > kTcpPrefixSize + 1 && wordAt(bytes, 2) == 0) {
        const ByteView frame = bytes.first(std::min(kTcpPrefixSize + wordAt(bytes, 4), bytes.size()));
        if (isIntactFrame(frame, Encoding::Tcp) && crc16(frame) != 0 && readsAsMessage(frame, Encoding::Tcp) &&
            crc16(bytes.first(8)) != 0)
            return {{{Encoding::Tcp, copyOf(frame)}, frame.size()}};
    }
    return std::nullopt;
}

} // namespace rtulab
