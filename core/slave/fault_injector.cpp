#include "core/slave/fault_injector.h"

#include "core/framing/envelope.h"
#include "core/protocol/function_table.h"
#include "core/protocol/pdu.h"

#include <algorithm>

namespace rtulab {
namespace {

/// More than a USB adapter's latency, and well within a tolerant receiver's idle timeout.
constexpr Duration kSplitPause = 25ms;

/// One register more or fewer where the reply counts its bytes, and otherwise two bytes too many.
void changeByteCount(Bytes& pdu) {
    const Layout layout = layoutOf(pdu[0], Side::Reply);
    const bool counted = !layout.empty() && layout[0].kind == FieldKind::ByteCount;
    const bool shorter = pdu.size() > (counted ? 4 : kMaxPduSize - 2);
    pdu.resize(shorter ? pdu.size() - 2 : pdu.size() + 2, 0x55);
    if (counted)
        pdu[1] = static_cast<Byte>(pdu.size() - 2);
}

} // namespace

void FaultInjector::setFaults(const std::vector<Fault>& faults) {
    std::vector<Armed> armed;
    for (const Fault& fault : faults) {
        const auto before = std::ranges::find(armed_, fault, &Armed::fault);
        armed.push_back(before != armed_.end() ? *before : Armed{fault});
    }
    armed_ = std::move(armed);
}

std::vector<Fault> FaultInjector::selectFaults(ByteView request) {
    std::vector<Fault> selected;
    for (auto& [fault, seen] : armed_) {
        if (!fault.appliesTo(request))
            continue;
        ++seen;
        if (fault.trigger == Trigger::Chance     ? random_.fraction() < fault.chance
            : fault.trigger == Trigger::EveryNth ? seen % fault.count == 0
                                                 : seen <= fault.count)
            selected.push_back(fault);
    }
    return selected;
}

std::vector<FaultInjector::Piece> FaultInjector::applyFaults(Message reply, const std::vector<Fault>& faults,
                                                             const LineRules& rules, Word transaction) {
    const auto has = [&](FaultKind kind) { return std::ranges::find(faults, kind, &Fault::kind) != faults.end(); };
    if (has(FaultKind::Silence))
        return {};
    if (has(FaultKind::WrongSlave))
        reply.slave = static_cast<SlaveId>(number(reply.slave) % number(SlaveId::LastRegular) + 1);
    if (has(FaultKind::WrongCount))
        changeByteCount(reply.pdu);

    Bytes frame = wrap(reply, rules, transaction);
    // ASCII has an LRC in place of the CRC, and TCP has neither.
    if (rules.encoding == Encoding::Ascii && (has(FaultKind::SwapCrc) || has(FaultKind::BadCrc)))
        frame[frame.size() - 3] = frame[frame.size() - 3] == '0' ? '1' : '0';
    if (rules.encoding == Encoding::Rtu && has(FaultKind::SwapCrc))
        std::swap(frame[frame.size() - 2], frame.back());
    if (rules.encoding == Encoding::Rtu && has(FaultKind::BadCrc))
        frame[frame.size() - 1 - random_.below(2)] ^= lowByte(1U << random_.below(8));
    if (has(FaultKind::Truncate))
        frame.resize(std::max<std::size_t>(3, frame.size() / 2));
    if (has(FaultKind::Noise))
        for (std::size_t strays = 1 + random_.below(3); strays > 0; --strays)
            frame.insert(frame.begin(), random_.below(2) == 0 ? 0x00 : 0xFF);

    const auto delayed = std::ranges::find(faults, FaultKind::Delay, &Fault::kind);
    const Duration delay = delayed != faults.end() ? delayed->delay : Duration::zero();
    if (!has(FaultKind::Split))
        return {{frame, delay}};
    const std::size_t cut = 1 + random_.below(frame.size() - 1);
    return {{copyOf(ByteView(frame).first(cut)), delay},
            {copyOf(ByteView(frame).subspan(cut)), rules.line.transmissionTime(cut) + kSplitPause}};
}

} // namespace rtulab
