#include "core/master/device_polling.h"

#include "core/master/master.h"

#include <deque>
#include <utility>

namespace rtulab {
namespace {

/// Some devices meet a bad address with silence, so one silent block does not yet mean a dead device.
constexpr int kSilencesUntilDead = 3;
/// A dead device then takes under a tenth of the bus's time.
constexpr int kMaxBackOff = 10;

} // namespace

Request baseRequest(const Device& device) {
    return {.message = {device.slave}, .timeout = device.polling.timeout, .gap = device.polling.gap};
}

Job pollDevice(Master& master, Device device, std::optional<int> rounds, BackOff backOff,
               std::function<void(PollReport)> report) {
    const std::vector<PlannedRead> plan = planReads(*device.points, device.polling.limits);
    // A read goes to the back once tried, so a round that is given up lets the next begin with other blocks.
    std::deque<PlannedRead> reads(plan.begin(), plan.end());
    Request request = baseRequest(device);
    request.urgency = Urgency::Poll;
    request.notBefore = master.now();

    for (int timeoutsToWait = 0; !reads.empty() && (!rounds || (*rounds)-- > 0);) {
        bool first = true;
        bool alive = false;
        int silences = 0;
        std::optional<Instant> nextRound;
        for (std::size_t left = reads.size(); left > 0;) {
            request.message.pdu = *readPdu(reads.front().block);
            Outcome outcome = co_await master.ask(request);
            nextRound = nextRound.value_or(nextPoll(request.notBefore, outcome, device.polling.interval));
            PlannedRead read = std::move(reads.front());
            reads.pop_front();
            const bool refused = outcome.exception() == ExceptionCode::IllegalAddress;
            if (const auto halves = refused ? divideRead(*device.points, read) : std::vector<PlannedRead>();
                !halves.empty()) {
                reads.insert(reads.begin(), halves.begin(), halves.end());
                ++left;
                continue;
            }
            alive = alive || outcome.status != Status::Timeout;
            const bool lost = outcome.status == Status::PortLost;
            const bool givingUp = lost || (!alive && ++silences >= (timeoutsToWait > 0 ? 1 : kSilencesUntilDead));
            PollReport found{device.points, read.points, std::move(outcome), std::exchange(first, false)};
            for (--left; givingUp && left > 0; --left)
                found.indices.insert(found.indices.end(), reads[left - 1].points.begin(), reads[left - 1].points.end());
            found.endsRound = left == 0;
            reads.push_back(std::move(read));
            report(std::move(found));
        }
        timeoutsToWait = alive || backOff == BackOff::No ? 0 : std::clamp(2 * timeoutsToWait, 1, kMaxBackOff);
        request.notBefore = std::max(
            *nextRound, master.now() + timeoutsToWait * device.polling.timeout.value_or(master.rules().timeout));
    }
    co_return {};
}

} // namespace rtulab
