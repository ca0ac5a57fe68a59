#include "core/master/polling.h"

#include <cassert>

namespace rtulab {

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
        report(std::move(outcome));
        request.notBefore = std::max(request.notBefore + schedule.interval, master.now());
    }
    co_return {};
}

} // namespace rtulab
