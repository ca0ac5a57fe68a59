#pragma once

#include "app/cli/command.h"
#include "core/io/connection.h"
#include "core/master/master.h"

namespace rtulab::cli {

/// One command's time on a port: opens it, runs the event loop until the work is done, a signal comes or the port is
/// lost, and closes everything cleanly.
class Session {
public:
    Session(Engine& engine, PortConfig config);

    /// `begin` is called once the port is first open.
    Result<ExitStatus> run(const std::function<void()>& begin);
    void finish();
    /// Makes the exit status 1 without ending the run.
    void markFailed() { status_ = ExitStatus::Failed; }
    /// Counts the outcome towards the exit status.
    void count(Status status);
    Connection& connection() { return connection_; }

    /// Runs the job that `makeJob` gives, in the engine's thread, and finishes when it ends.
    Result<ExitStatus> runJob(Master& master, const std::function<Job()>& makeJob);

    std::function<void(const Records&, std::size_t dropped)> onTraffic = [](const Records&, std::size_t) {};

private:
    void handleState(const LinkState& state);

    PortConfig config_;
    std::function<void()> begin_;
    ExitStatus status_ = ExitStatus::Ok;
    std::optional<Error> error_;
    std::optional<LineErrors> lineErrors_;
    Connection connection_;
};

} // namespace rtulab::cli
