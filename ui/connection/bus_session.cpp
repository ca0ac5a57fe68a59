#include "ui/connection/bus_session.h"

#include "core/files/wall_clock.h"
#include "ui/widgets/controls.h"

namespace rtulab::ui {
namespace {
/// A request and a prompt reply are then drawn once, not twice.
constexpr auto kGathering = 25ms;
} // namespace

BusSession::BusSession(Engine& engine)
    : connection_(engine,
                  {[this](const Records& records, std::size_t dropped) {
                       traffic_.countLost(dropped);
                       addRecords(records, connection_.line());
                   },
                   [this](const LinkState& state) { handleState(state); },
                   [this](const LineErrors& counts) { lineErrors_ = counts; }},
                  kGathering) {}

void BusSession::setConfig(PortConfig config) {
    config.reconnect = true;
    if (config == config_)
        return;
    config_ = std::move(config);
    emit configChanged();
    if (active_)
        open();
}

void BusSession::addRecords(const Records& records, const LineSettings& line) {
    traffic_.append(records, line);
    emit recordsArrived(records);
}

void BusSession::beginCapture() {
    close();
    connection_.call([] {});
    connection_.deliver();
    traffic_.clear();
    showsCapture_ = true;
}

Duration BusSession::toWallClock() const {
    return showsCapture_ ? Duration::zero() : liveClockOffset();
}

void BusSession::open() {
    if (std::exchange(showsCapture_, false))
        traffic_.clear();
    active_ = true;
    lineErrors_.reset();
    connection_.open(config_);
    emit stateChanged();
}

void BusSession::close() {
    active_ = false;
    connection_.close();
    emit stateChanged();
}

void BusSession::handleState(const LinkState& state) {
    state_ = state;
    if (state.isClosed() && state.error)
        active_ = false;
    // The adapter has come back under another name.
    if (state.isOpen() && active_ && state.returned && state.config.port != config_.port) {
        config_.port = state.config.port;
        emit configChanged();
    }
    emit stateChanged();
}

QString BusSession::summary() const {
    const Counters& counters = traffic_.counters();
    QStringList parts{tr("Requests %L1").arg(counters.requests), tr("Errors %L1").arg(counters.errors)};
    if (counters.lastReplyTime)
        parts << tr("Reply %1").arg(qs(durationText(*counters.lastReplyTime)));
    if (state_.isOpen() && !config_.isNetworked())
        parts << tr("Bus load %1 %").arg(qRound(100 * traffic_.load().share(state_.line, Clock::now())));
    if (lineErrors_)
        parts << tr("Driver: %1 parity, %2 framing, %3 overrun errors")
                     .arg(lineErrors_->parity)
                     .arg(lineErrors_->framing)
                     .arg(lineErrors_->overrun);
    if (traffic_.dropped() > 0)
        parts << tr("%L1 older frames were dropped").arg(traffic_.dropped());
    return parts.join("      ");
}

} // namespace rtulab::ui
