#pragma once

#include "core/master/outcome.h"
#include "core/master/request.h"
#include "core/master/task.h"

#include <functional>
#include <optional>

namespace rtulab {

struct Schedule {
    /// From the start of one poll to the start of the next. Polls that were missed are not made up for.
    Duration interval = 1s;
    /// Empty for polling until cancelled.
    std::optional<int> rounds{};
};

/// When the poll after one that was due at that time is due. It keeps the beat, unless that poll missed a whole one.
Instant nextPoll(Instant due, const Outcome& firstOfPoll, Duration interval);

/// Makes one request.
Job askOnce(Master& master, Request request, std::function<void(Outcome)> report);
/// Repeats a request that only reads. A poll that the port's loss ended is reported, and polling resumes on its return.
Job pollRequest(Master& master, Request request, Schedule schedule, std::function<void(Outcome)> report);

} // namespace rtulab
