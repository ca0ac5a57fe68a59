#include "core/master/polling.h"

#include "core/master/master.h"

#include <cassert>

namespace rtulab {

Instant nextPoll(Instant due, const Outcome& firstOfPoll, Duration interval) {
    const Instant began = firstOfPoll.sent.value_or(firstOfPoll.time);
    return (began - due > interval ? began : due) + interval;
}

Job askOnce(Master& master, Request request, std::function<void(Outcome)> report) {
    Outcome outcome = co_await master.ask(request);
    report(std::move(outcome));
    co_return {};
}

Job pollRequest(Master& master, Request request, Schedule schedule, std::function<void(Outcome)> report) {
    assert(!mayChangeDevice(request));
    request.urgency = Urgency::Poll;
    request.notBefore = master.now();
    while (!schedule.rounds || (*schedule.rounds)-- > 0) {
        Outcome outcome = co_await master.ask(request);
        request.notBefore = nextPoll(request.notBefore, outcome, schedule.interval);
        report(std::move(outcome));
    }
    co_return {};
}

} // namespace rtulab
