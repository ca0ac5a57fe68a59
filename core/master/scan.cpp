#include "core/master/scan.h"

#include "core/protocol/functions/read.h"

#include <set>

namespace rtulab {
namespace {

constexpr std::array<Byte, 5> kFactoryAddresses{1, 2, 247, 10, 16};
constexpr Duration kFactoryTimeout = 200ms;
constexpr Duration kSweepTimeout = 100ms;
/// Before leaving a setting, so that a slow device's reply is still heard at it.
constexpr Duration kLinger = 700ms;
constexpr std::size_t kMostSettings = 300;

struct Probe {
    SlaveId slave;
    LineSettings line;
    Duration timeout;

    Duration length() const { return timeout + line.transmissionTime(8); }
};

std::deque<Probe> planProbes(const ScanPlan& plan) {
    std::deque<Probe> probes;
    for (const Byte factory : kFactoryAddresses)
        for (const LineSettings& line : plan.lines)
            if (plan.lines.size() > 1 && std::ranges::count(plan.slaves, SlaveId{factory}) > 0)
                probes.push_back({SlaveId{factory}, line, plan.timeout.value_or(kFactoryTimeout)});
    std::vector<SlaveId> order = plan.slaves;
    std::ranges::stable_sort(order, {},
                             [](SlaveId id) { return std::ranges::find(kFactoryAddresses, static_cast<Byte>(id)); });
    for (const LineSettings& line : plan.lines) {
        for (const SlaveId slave : order)
            probes.push_back({slave, line, plan.timeout.value_or(kSweepTimeout)});
        probes.back().timeout = std::max(probes.back().timeout, kLinger);
    }
    return probes;
}

std::vector<ScanFind> findsIn(const Outcome& outcome, const LineSettings& line) {
    std::vector<ScanFind> finds;
    for (const Note& note : outcome.notes)
        if (note.kind == NoteKind::LateReply)
            finds.push_back({static_cast<SlaveId>(note.second), line, true,
                             phrase("Slow: it answered {} ms after the timeout", note.first)});
        else if (note.kind == NoteKind::OtherSlave && findNote(outcome.notes, NoteKind::SecondMaster) == nullptr)
            finds.push_back({static_cast<SlaveId>(note.first), line, true,
                             phrase("It answered while {} was being asked", number(outcome.request.slave))});
    // With these a gateway says that there is nobody.
    if (outcome.exception() == ExceptionCode::GatewayPath || outcome.exception() == ExceptionCode::GatewayTarget)
        return finds;
    if (outcome.answered() || outcome.status == Status::Mismatch)
        finds.push_back({outcome.reply ? outcome.reply->slave : outcome.request.slave, line, true,
                         outcome.ok() ? phrase("It answered a read of holding register 0") : outcome.title()});
    else if (outcome.status == Status::BadFrame)
        finds.push_back({outcome.request.slave, line, false, outcome.title()});
    return finds;
}

} // namespace

Result<std::vector<LineSettings>> parseScanLines(std::string_view bauds, std::string_view parities,
                                                 const LineSettings& base) {
    std::vector<std::string> common;
    common.reserve(kCommonBauds.size());
    for (const int baud : kCommonBauds)
        common.push_back(std::to_string(baud));
    const std::string rates = trimmed(bauds).empty() ? joined(common, ",") : std::string(bauds);
    std::vector<LineSettings> lines;
    for (const std::string_view parityText : splitAny(trimmed(parities).empty() ? "none,even,odd" : parities, ", ")) {
        for (const std::string_view baudText : splitAny(rates, ", ")) {
            const auto baud = parseBaud(baudText);
            const auto parity = kParityNames.parse(parityText, phrase("A parity"));
            if (!baud || !parity)
                return baud ? failureOf(parity) : failureOf(baud);
            lines.push_back({*baud, base.dataBits, *parity, base.stopBits});
        }
    }
    if (lines.empty() || lines.size() > kMostSettings)
        return invalid("A scan takes 1 to {} pairs of baud rate and parity, not {}.", kMostSettings, lines.size());
    return lines;
}

Job scanBus(Master& master, ScanPlan plan, std::function<void(ScanProgress)> report) {
    if (master.rules().networked)
        plan.lines = {master.rules().line};
    std::deque<Probe> probes = planProbes(plan);
    const std::size_t total = probes.size();
    std::set<SlaveId> found;
    Request request;
    // A late reply names its slave, so there is nothing to guard against.
    request.guard = Duration::zero();
    request.urgency = Urgency::Poll;
    request.message.pdu = *readPdu(Block(Table::Holding, Address{}));
    while (!probes.empty()) {
        const Probe probe = probes.front();
        request.message.slave = probe.slave;
        request.line = probe.line;
        request.timeout = probe.timeout;
        const Outcome outcome = co_await master.ask(request);
        if (outcome.status == Status::PortLost)
            continue;
        probes.pop_front();

        ScanProgress progress{.total = total, .slave = probe.slave, .line = probe.line};
        for (const ScanFind& find : findsIn(outcome, probe.line)) {
            if (found.contains(find.slave))
                continue;
            progress.finds.push_back(find);
            if (!find.certain)
                continue;
            found.insert(find.slave);
            std::erase_if(probes, [&](const Probe& other) {
                return plan.stopAtFirst || (other.slave == find.slave && other.timeout < kLinger);
            });
            // Devices on one bus share their settings.
            std::stable_partition(probes.begin(), probes.end(),
                                  [&](const Probe& other) { return other.line == probe.line; });
        }
        progress.done = total - probes.size();
        progress.finished = probes.empty();
        for (const Probe& other : probes)
            progress.left += other.length();
        report(std::move(progress));
    }
    co_return {};
}

} // namespace rtulab
