#include "core/learn/sandbox.h"

#include "core/framing/rtu.h"
#include "core/slave/emulated_device.h"

namespace rtulab {
namespace {

/// The lessons' replies show these values, and their exception comes from this gap.
Device lessonDevice() {
    Device device;
    for (const Table table : kTables) {
        addRange(device.emulation.ranges, *Block::make(table, {}, 100));
        addRange(device.emulation.ranges, *Block::make(table, Address{101}, Sandbox::kSize - 101));
    }
    holdValues(device, {{*Block::make(Table::Holding, {}, 4), {215, 500, 10132, 1}},
                        {Block(Table::Holding, Address{107}), {555}}});
    return device;
}

} // namespace

struct Sandbox::Parts {
    EmulatedDevice device{lessonDevice(), 0, {}};
};

Sandbox::Sandbox() : parts_(std::make_unique<Parts>()) {}

Sandbox::~Sandbox() = default;

std::optional<Record> Sandbox::answer(const Record& request) {
    if (request.kind != RecordKind::Request)
        return std::nullopt;
    const Message asked = *request.message();
    // A lesson must not leave it deaf for the next.
    parts_->device.history.listenOnly = false;
    if (asked.slave == SlaveId::Broadcast) {
        parts_->device.hearBroadcast(asked.pdu, {});
        return std::nullopt;
    }
    Bytes pdu = parts_->device.answer(asked.pdu, {});
    if (pdu.empty())
        return std::nullopt;
    Record reply = recordOfFrame(rtuFrame({asked.slave, std::move(pdu)}), Side::Reply);
    reply.request = asked;
    return reply;
}

} // namespace rtulab
