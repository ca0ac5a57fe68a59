#include "core/protocol/explain_pdu.h"
#include "core/protocol/pdu.h"
#include "core/slave/emulated_device.h"
#include "tests/fuzz/require.h"

using namespace rtulab;

namespace {

void requireWithin(const Fields& fields, std::size_t size) {
    for (const Field& field : fields) {
        require(field.offset + field.size <= size);
        requireWithin(field.children, size);
    }
}

} // namespace

/// The first byte is the length of a request; the rest after that is a reply.
extern "C" int LLVMFuzzerTestOneInput(const Byte* data, std::size_t size) {
    if (size < 3 || data[0] == 0 || data[0] > kMaxPduSize || data[0] > size - 2)
        return 0;
    const ByteView request(data + 1, data[0]);
    const ByteView reply(data + 1 + data[0], std::min(size - 1 - data[0], kMaxPduSize));
    requireWithin(explainPdu(request, Side::Request, {}), request.size());
    requireWithin(explainPdu(reply, Side::Reply, request), reply.size());
    require(!summarisePdu(request, Side::Request, {}).empty() && !summarisePdu(reply, Side::Reply, request).empty());
    if (const auto values = valuesRead(request, reply))
        require(values->values.size() == values->block.size());

    Device definition;
    for (const Table table : kTables)
        addRange(definition.emulation.ranges, *Block::make(table, {}, 300));
    const Bytes answer = EmulatedDevice(definition, 0, {}).answer(request, {});
    require(answer.size() <= kMaxPduSize);
    require(answer.empty() || fitOfReply(request, answer) <= ReplyFit::Refuses);
    return 0;
}
