#pragma once

#include "app/cli/command.h"
#include "core/files/capture/recording.h"
#include "core/io/connection.h"
#include "core/master/master.h"

#include <optional>

namespace rtulab::cli {

/// One command's time on a port: opens it, runs the event loop until the work is done, a signal comes or the port is
/// lost, and closes everything cleanly.
class Session {
public:
    /// Records the traffic if the arguments have --capture.
    Session(Engine& engine, PortConfig config, const Arguments& arguments);

    /// `begin` is called once the port is first open.
    Result<ExitStatus> run(const std::function<void()>& begin);
    void finish();
    /// Makes the exit status 1 without ending the run.
    void markFailed() { status_ = std::max(status_, ExitStatus::Failed); }
    /// Says once that a file has failed, and makes the exit status 3; the bus work goes on.
    void reportFileFailure(const Error& error);
    /// Counts the outcome towards the exit status.
    void count(Status status);
    /// The settings that the port really took as it opened.
    const LineSettings& line() const { return line_; }
    Connection& connection() { return connection_; }

    /// Runs the job that `makeJob` gives, in the engine's thread, and finishes when it ends.
    Result<ExitStatus> runJob(Master& master, const std::function<Job()>& makeJob);

    /// The job ran to its end, and was not cut short by a signal or a lost port.
    bool completed() const { return completed_ && !error_; }

    std::function<void(const Records&, std::size_t dropped)> onTraffic = [](const Records&, std::size_t) {};

private:
    void handleState(const LinkState& state);
    void capture(const Records& records);

    PortConfig config_;
    /// Until the file has been made, which waits for the port so that a mistyped name replaces no earlier capture.
    std::optional<std::string> capturePath_;
    std::optional<Recording> capture_;
    std::function<void()> begin_;
    ExitStatus status_ = ExitStatus::Ok;
    LineSettings line_;
    LinkState::Phase phase_ = LinkState::Phase::Closed;
    bool completed_ = false;
    std::optional<Error> error_;
    std::optional<LineErrors> lineErrors_;
    Connection connection_;
};

} // namespace rtulab::cli
