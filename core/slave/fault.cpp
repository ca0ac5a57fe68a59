#include "core/slave/fault.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/framing/envelope.h"
#include "core/protocol/function_table.h"
#include "core/protocol/pdu.h"

namespace rtulab {
namespace {

/// More than a USB adapter's latency, and well within a tolerant receiver's idle timeout.
constexpr Duration kSplitPause = 25ms;

Result<> parseAddresses(Fault& fault, std::string_view text) {
    const std::size_t dash = text.find('-');
    const auto first = parseAddress(text.substr(0, dash));
    const auto last = dash == std::string_view::npos ? first : parseAddress(text.substr(dash + 1));
    if (!first || !last)
        return failureOf(first ? last : first);
    if (*last < *first)
        return fail(errors::kAddressRangeBackwards, inQuotes(text));
    fault.addresses = {*first, *last};
    return {};
}

Result<> parseSetting(Fault& fault, std::string_view setting) {
    const std::size_t equals = setting.find('=');
    const std::string_view key = equals == std::string_view::npos ? "chance" : setting.substr(0, equals);
    const std::string_view value = setting.substr(equals + 1);
    if (const auto trigger = kTriggerNames.parse(key, "")) {
        fault.trigger = *trigger;
        if (*trigger == Trigger::Chance)
            return parseRealWithin(value, 0, 1, phrase("A fault's chance")).map([&](double p) { fault.chance = p; });
        return parseInteger(value, 1, 1'000'000'000, phrase("A fault's count")).map([&](int n) { fault.count = n; });
    }
    if (key == "addresses")
        return parseAddresses(fault, value);
    if (key == "function")
        return parseFunctionCode(value).map([&](FunctionCode code) { fault.function = code; });
    if (key == "code")
        return parseInteger(value, 1, 255, phrase("The exception code")).map([&](int code) {
            fault.exception = static_cast<ExceptionCode>(code);
        });
    if (key == "ms")
        return parseRealWithin(value, 0, toMilliseconds(kMaxWait), phrase("The delay in ms")).map([&](double ms) {
            fault.delay = fromMilliseconds(ms);
        });
    return fail(errors::kFaultSettingUnknown, inQuotes(key));
}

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

bool Fault::appliesTo(ByteView request) const {
    const auto touched = [&](const std::optional<Block>& block) {
        return block && block->first() <= addresses->second && addresses->first <= block->last();
    };
    return (!function || *function == functionOf(request[0])) &&
           (!addresses || touched(blockRead(request)) || touched(blockWritten(request)));
}

std::string Fault::text() const {
    std::string text(kFaultNames[kind]);
    if (trigger != Trigger::Chance)
        text += fmt::format(":{}={}", kTriggerNames[trigger], count);
    else if (chance != 1)
        text += fmt::format(":{}", chance);
    if (function)
        text += fmt::format(":function={}", number(*function));
    if (addresses)
        text += fmt::format(":addresses={}-{}", number(addresses->first), number(addresses->second));
    if (kind == FaultKind::Delay || delay != Fault().delay)
        text += fmt::format(":ms={}", toMilliseconds(delay));
    if (kind == FaultKind::Exception || exception != Fault().exception)
        text += fmt::format(":code={}", number(exception));
    return text;
}

Result<Fault> parseFault(std::string_view text) {
    const std::size_t colon = std::min(text.find(':'), text.size());
    const auto kind = kFaultNames.parse(text.substr(0, colon), phrase("The fault"));
    if (!kind)
        return failureOf(kind);
    Fault fault{*kind};
    for (const std::string_view setting : splitAny(text.substr(colon), ":"))
        if (const auto parsed = parseSetting(fault, setting); !parsed)
            return failureOf(parsed);
    return fault;
}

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
