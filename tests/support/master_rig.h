#pragma once

#include "core/master/master.h"
#include "core/master/polling.h"
#include "tests/support/virtual_line.h"

#include <deque>

namespace rtulab::test {

/// A master on a virtual line, whose requests are answered by scripts, one each.
struct MasterRig {
    explicit MasterRig(const LineRules& rules = {.line = {9600}, .timeout = 300ms}, Adapter adapter = Adapter::None) {
        line.attach(master, rules, adapter);
        line.onSent = [this](const Bytes& /*request*/, Instant end) {
            if (answers.empty())
                return;
            line.schedule(answers.front(), end + 5ms);
            answers.pop_front();
        };
    }

    /// Runs a job that reports through a callback, and gives its last report.
    template <class Report, class MakeJob>
    Report run(MakeJob makeJob) {
        std::optional<Report> last;
        master.handleTime(line.now());
        master.start(newId<JobId>(), makeJob([&](Report report) { last = std::move(report); }));
        line.runUntil([&] { return last.has_value(); });
        return last.value();
    }

    Outcome ask(const Request& request, Script answer = {}) {
        answers.push_back(std::move(answer));
        return run<Outcome>([&](auto report) { return askOnce(master, request, report); });
    }
    /// The request is an address and a PDU, in hex.
    Outcome ask(std::string_view request, Script answer = {}) {
        return ask(rawRequest(hex(request), false).value(), std::move(answer));
    }

    Master master;
    VirtualLine line;
    std::deque<Script> answers;
};

inline Words valuesOf(const Outcome& outcome) {
    return outcome.values() ? outcome.values()->values : Words();
}

} // namespace rtulab::test
