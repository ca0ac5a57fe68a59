#include "app/cli/session.h"

#include "app/cli/output.h"
#include "core/files/wall_clock.h"
#include "core/io/system/stop_signals.h"

#include <QCoreApplication>

namespace rtulab::cli {
namespace {

Job thenReport(Job job, std::function<void(Done)> finished) {
    co_await job;
    finished({});
    co_return {};
}

} // namespace

Session::Session(Engine& engine, PortConfig config, const Arguments& arguments)
    : config_(std::move(config)),
      capturePath_(arguments.has("--capture") ? std::optional(arguments.text("--capture")) : std::nullopt),
      connection_(engine, {[this](const Records& records, std::size_t dropped) {
                               capture(records);
                               onTraffic(records, dropped);
                           },
                           [this](const LinkState& state) { handleState(state); },
                           [this](const LineErrors& counts) { lineErrors_ = counts; }}) {}

Result<ExitStatus> Session::run(const std::function<void()>& begin) {
    if (const auto free = capturePath_ ? FileClaim::checkUnclaimed(*capturePath_) : Result<>(); !free)
        return failureOf(free);
    begin_ = begin;
    system::onStopSignal([this] { finish(); });
    connection_.open(config_);
    QCoreApplication::exec();
    connection_.close();
    connection_.call([] {});
    connection_.deliver();
    if (capture_)
        tell(capture_->finish(error_ ? Recording::Ending::Failed : Recording::Ending::Good));
    if (lineErrors_ && *lineErrors_ != LineErrors{})
        tell(phrase("The port's driver counted {} parity, {} framing and {} overrun errors.", lineErrors_->parity,
                    lineErrors_->framing, lineErrors_->overrun));
    return error_ ? Result<ExitStatus>(Failure(*error_)) : status_;
}

Result<ExitStatus> Session::runJob(Master& master, const std::function<Job()>& makeJob) {
    const JobId id = newJobId();
    const auto finished = connection_.relay<Done>([this](Done) {
        completed_ = true;
        finish();
    });
    // A signal is no failure of the device, so the job goes before the port closes under it.
    const auto cancelling =
        QObject::connect(qApp, &QCoreApplication::aboutToQuit, [&] { connection_.call([&] { master.cancel(id); }); });
    auto status = run([&] { connection_.post([&] { master.start(id, thenReport(makeJob(), finished)); }); });
    QObject::disconnect(cancelling);
    return status;
}

void Session::finish() {
    begin_ = nullptr;
    QCoreApplication::quit();
}

void Session::count(Status status) {
    if (status != Status::Ok)
        markFailed();
}

void Session::reportFileFailure(const Error& error) {
    tell(phrase("{} Nothing more is written to it; work on the bus goes on.", error.message()));
    status_ = ExitStatus::Unavailable;
}

void Session::capture(const Records& records) {
    if (const auto path = std::exchange(capturePath_, std::nullopt)) {
        auto writer = Recording::start(*path, liveClockOffset());
        if (!writer) {
            error_ = writer.error();
            return finish();
        }
        capture_ = std::move(*writer);
    }
    if (const auto written = capture_ ? capture_->write(records, config_.port, connection_.line()) : Result<>();
        !written) {
        reportFileFailure(written.error());
        tell(std::exchange(capture_, std::nullopt)->finish(Recording::Ending::Failed));
    }
}

void Session::handleState(const LinkState& state) {
    const bool waiting = std::exchange(phase_, state.phase) == LinkState::Phase::Reconnecting;
    if (state.isOpen())
        capture({});
    for (const std::string& remark : state.remarks)
        tell(phrase("Note: ") + remark);
    for (const std::string& warning : state.warnings)
        tell(phrase("Warning: ") + warning);
    if (state.isOpen())
        line_ = state.line;
    if (state.phase == LinkState::Phase::Reconnecting) {
        // Later states only add why a port that is there is not opened.
        tell(waiting ? state.obstacle : phrase("{} Waiting for it to return.", state.error->message()));
    } else if (state.error) {
        error_ = state.error;
        finish();
    } else if (state.isOpen() && begin_) {
        std::exchange(begin_, nullptr)();
    } else if (state.returned) {
        tell(phrase("Reconnected to {}.", state.config.port));
    }
}

} // namespace rtulab::cli
