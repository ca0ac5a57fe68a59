#include "core/protocol/functions/compound.h"

#include "core/protocol/functions/common_fields.h"
#include "core/protocol/functions/read.h"
#include "core/protocol/pdu.h"

namespace rtulab {
namespace {

constexpr int kMaxQueued = 31;
constexpr int kMaxWrittenWhileReading = 121;

Answer<Bytes> serveMaskWrite(const FunctionSpec& /*spec*/, ByteView request, ServedDevice& device) {
    const Block block = *blockWritten(request);
    const Word keep = wordAt(request, 3);
    return device.serveRead(block)
        .and_then([&](const Words& old) {
            return device.serveWrite({block, {static_cast<Word>((old[0] & keep) | (wordAt(request, 5) & ~keep))}});
        })
        .map([&] { return copyOf(request); });
}

Answer<Bytes> serveReadWrite(const FunctionSpec& spec, ByteView request, ServedDevice& device) {
    // The write comes first, but must not happen if the read will be refused.
    if (!device.has(*blockRead(request)))
        return refuse(ExceptionCode::IllegalAddress);
    return device.serveWrite(*valuesWritten(request)).and_then([&] { return serveRead(spec, request, device); });
}

/// The holding register at the pointer has the queue's length, and those after it the values.
Answer<Bytes> serveFifo(const FunctionSpec& /*spec*/, ByteView request, ServedDevice& device) {
    const Address pointer{wordAt(request, 1)};
    return device.serveRead({Table::Holding, pointer}).and_then([&](const Words& length) -> Answer<Bytes> {
        const auto whole = Block::make(Table::Holding, pointer, 1 + length[0]);
        if (length[0] > kMaxQueued || !whole)
            return refuse(length[0] > kMaxQueued ? ExceptionCode::IllegalValue : ExceptionCode::IllegalAddress);
        return device.serveRead(*whole).map([&](Words values) {
            values[0] = length[0];
            Bytes reply{request[0]};
            appendWord(reply, 2 * values.size());
            append(reply, packWords(values));
            return reply;
        });
    });
}

Extent fifoExtent(ByteView pdu, Side side) {
    if (side == Side::Request)
        return {Extent::State::Known, 3};
    if (pdu.size() < 5)
        return {pdu.size() > 1 && pdu[1] != 0 ? Extent::State::Unpredictable : Extent::State::NeedsMore};
    if (wordAt(pdu, 3) > kMaxQueued || wordAt(pdu, 1) != 2 + 2 * wordAt(pdu, 3))
        return {};
    return {Extent::State::Known, 3U + wordAt(pdu, 1), 5, true};
}

constexpr FieldSpec renamed(FieldSpec field, std::string_view key, std::string_view label) {
    field.key = key;
    field.label = label;
    return field;
}

constexpr std::array kMaskLayout{
    kAddressField,
    FieldSpec{FieldKind::Word, "and_mask", "AND mask", "The bits that are 1 here keep their value.", "0xFFFF"},
    FieldSpec{FieldKind::Word, "or_mask", "OR mask", "The new value of all other bits."}};
constexpr std::array kReadWriteRequest{
    renamed(kStartAddressField, "read_address", "Read address"),
    renamed(quantityField(kMaxRegistersRead), "read_quantity", "Read quantity"),
    renamed(kStartAddressField, "write_address", "Write address"),
    renamed(quantityField(kMaxWrittenWhileReading, FieldKind::ItemCount), "write_quantity", "Write quantity"),
    byteCountField(2, 2 * kMaxWrittenWhileReading),
    kRegistersField};
constexpr std::array kReadWriteReply{byteCountField(2, 2 * kMaxRegistersRead), kRegistersField};
constexpr std::array kFifoRequest{
    FieldSpec{FieldKind::Address, "address", "Pointer address", "The holding register that stands for the queue."}};
constexpr std::array kFifoReply{
    FieldSpec{FieldKind::WideByteCount, "byte_count", "Byte count",
              "How many bytes follow; two bytes wide in this function alone."},
    FieldSpec{FieldKind::ItemCount, "quantity", "Queue length", "How many values are queued.", "", 0, kMaxQueued},
    kRegistersField};

} // namespace

constexpr FunctionSpec kMaskWriteRegister{
    FunctionCode::MaskWriteRegister, "Mask write register",      kMaskLayout, kMaskLayout, serveMaskWrite, std::nullopt,
    Access{Table::Holding, 1},       FunctionSpec::kWholeRequest};
constexpr FunctionSpec kReadWriteRegisters{FunctionCode::ReadWriteRegisters,
                                           "Read/write multiple registers",
                                           kReadWriteRequest,
                                           kReadWriteReply,
                                           serveReadWrite,
                                           Access{Table::Holding, 1, 3},
                                           Access{Table::Holding, 5, 7, 10}};
constexpr FunctionSpec kReadFifoQueue{.code = FunctionCode::ReadFifoQueue,
                                      .name = "Read FIFO queue",
                                      .request = kFifoRequest,
                                      .reply = kFifoReply,
                                      .serve = serveFifo,
                                      .extent = fifoExtent};

} // namespace rtulab
