#include "core/io/driver.h"

namespace rtulab {
namespace {

/// Waking a sleeping core takes about this long, so the timer fires early and the event loop spins for the rest.
constexpr Duration kWakeUpTime = 200us;
constexpr auto kTickInterval = 250ms;

} // namespace

Driver::Driver(Engine& engine, Mailbox& mailbox, Reports reports)
    : engine_(engine), mailbox_(mailbox), reports_(std::move(reports)), timer_([this] { handleTimer(); }) {
    ticker_.setInterval(kTickInterval);
    QObject::connect(&ticker_, &QTimer::timeout, [this] { tick(); });
}

void Driver::open(PortConfig config) {
    disconnect();
    config_ = std::move(config);
    adapter_.reset();
    if (const auto opened = connect(); !opened)
        reports_.state({LinkState::Phase::Closed, config_, opened.error()});
}

void Driver::close() {
    reports_.state({LinkState::Phase::Closed, config_});
    disconnect();
}

Result<> Driver::connect() {
    const auto lost = [this](const Error& error) {
        // Later, because the link is in the middle of a call; by then another may have taken its place.
        QTimer::singleShot(0, &ticker_, [this, error, link = link_.get()] {
            if (link == link_.get())
                handleLoss(error);
        });
    };
    const LineRules rules = config_.effectiveRules();
    const auto received = [this](ByteView bytes, Instant arrival, PeerId from) { handleBytes(bytes, arrival, from); };
    const auto peerLeft = [this](PeerId peer) { run([&] { engine_.handlePeerLeft(peer, Clock::now()); }); };
    auto opened = openLink(config_, engine_.isServer(), {received, lost, peerLeft});
    if (!opened)
        return failureOf(opened);
    link_ = std::move(opened->link);
    const bool returned = adapter_.has_value();
    if (config_.reconnect)
        adapter_.emplace(config_.port, canonicalPort(config_.port),
                         config_.port != kVirtualBusName ? listPorts() : PortList());
    lineErrors_.reset();
    if (link_->lineErrors())
        ticker_.start();
    else
        ticker_.stop();
    engine_.handleOpened(rules, Clock::now());
    mailbox_.put(rules.line);
    if (config_.openDelay > Duration::zero())
        startsAt_ = Clock::now() + config_.openDelay;
    reports_.state({LinkState::Phase::Open, config_, std::nullopt, std::move(opened->remarks), returned});
    settle();
    return {};
}

void Driver::disconnect() {
    ticker_.stop();
    startsAt_.reset();
    link_.reset();
    engine_.handleClosed(Clock::now());
    settle();
}

void Driver::handleLoss(const Error& error) {
    disconnect();
    reports_.state({config_.reconnect ? LinkState::Phase::Reconnecting : LinkState::Phase::Closed, config_, error});
    if (config_.reconnect)
        ticker_.start();
}

void Driver::tick() {
    if (link_) {
        if (const auto counts = link_->lineErrors(); counts && std::exchange(lineErrors_, counts) != counts)
            reports_.lineErrors(*counts);
    } else if (const auto port = adapter_->locate(listPorts())) {
        config_.port = *port;
        // A failure only means that it is not back yet, or not yet ours to open.
        std::ignore = connect();
    }
}

void Driver::handleBytes(ByteView bytes, Instant arrival, PeerId from) {
    if (startsAt_)
        return settle();
    engine_.handleBytesFrom(from, bytes, arrival);
    if (const Instant now = Clock::now(); now - arrival < kWakeUpTime || !mustReadFirst(now))
        settle();
}

/// With bytes waiting the line has not been silent, whatever the clock says. A flood must still let deadlines pass.
bool Driver::mustReadFirst(Instant now) {
    if (!link_ || !link_->inputWaiting() || now - config_.rules.line.patience() >= engine_.deadline())
        return false;
    mailbox_.put(engine_.takeRecords());
    // The read that is due settles the engine; this is in case it turns out to be a hang-up.
    timer_.set(now + 1ms);
    return true;
}

void Driver::handleTimer() {
    if (startsAt_ && Clock::now() >= *startsAt_)
        startsAt_.reset();
    run([] {});
}

void Driver::run(const std::function<void()>& action) {
    const Instant now = Clock::now();
    const bool current = !mustReadFirst(now);
    if (current)
        engine_.handleTime(now);
    action();
    if (current)
        settle();
}

void Driver::settle() {
    while (link_ && !startsAt_) {
        const auto bytes = engine_.pollTransmit(Clock::now());
        if (!bytes)
            break;
        link_->write(*bytes, engine_.addressee());
        if (config_.rules.gap == Duration::zero())
            awakeUntil_ = Clock::now() + kWakeUpTime;
    }
    mailbox_.put(engine_.takeRecords());
    if (const auto line = engine_.takeLineChange(); line && link_) {
        link_->setLine(*line);
        mailbox_.put(*line);
    }
    engine_.setBacklogged(mailbox_.backlogged());
    const Instant deadline =
        startsAt_.value_or(std::min(engine_.deadline(), awakeUntil_ > Clock::now() ? awakeUntil_ : kNever));
    timer_.set(deadline == kNever ? kNever : deadline - kWakeUpTime);
}

} // namespace rtulab
