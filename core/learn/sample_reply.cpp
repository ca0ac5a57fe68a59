#include "core/learn/sample_reply.h"

#include "core/protocol/function_table.h"
#include "core/protocol/pdu.h"
#include "core/slave/emulated_device.h"

namespace rtulab {

Bytes sampleReply(const Message& request) {
    const Bytes pdu = EmulatedDevice({.emulation = {.zerosForUnmapped = true}}, 0, {}).answer(request.pdu, {});
    return pdu.empty() || marksException(pdu[0])
               ? encodeForm(request.pdu[0], layoutOf(request.pdu[0], Side::Reply), {}).value_or(request.pdu)
               : pdu;
}

} // namespace rtulab
