#include "core/master/master.h"

#include "core/framing/envelope.h"
#include "core/framing/rtu.h"
#include "core/protocol/pdu.h"

#include <atomic>

namespace rtulab {
namespace {

/// The time that slaves get to act on a broadcast (Serial Line V1.02, 2.4.1).
constexpr Duration kTurnaroundDelay = 100ms;
/// A reply that began in time may pause this long after each of its bytes.
constexpr Duration kLongestPause = 45ms;

} // namespace

JobId newJobId() {
    static std::atomic<std::uint64_t> last = 0;
    return JobId{++last};
}

Master::Transaction::~Transaction() {
    std::erase(master_.queue_, this);
    if (master_.inFlight_ && master_.inFlight_->transaction == this)
        master_.inFlight_->transaction = nullptr;
}

bool Master::Transaction::await_ready() {
    const bool changesDevice = mayChangeDevice(request_);
    const bool closed = !master_.line_ && (request_.urgency == Urgency::Command || changesDevice);
    if (closed || (changesDevice && master_.rules_.readOnly)) {
        outcome_ = {
            .status = closed ? Status::PortLost : Status::ReadOnly, .request = request_.message, .time = master_.now_};
        return true;
    }
    retriesLeft_ = request_.retries.value_or(changesDevice ? 0 : master_.rules_.retries);
    return false;
}

void Master::Transaction::await_suspend(std::coroutine_handle<> job) {
    job_ = job;
    due_ = std::max(request_.notBefore, master_.now_);
    master_.queue_.push_back(this);
}

void Master::start(JobId id, Job job) {
    std::erase_if(jobs_, [](const auto& entry) { return entry.second.done(); });
    jobs_.erase(id);
    jobs_.emplace(id, std::move(job)).first->second.start();
}

void Master::handleOpened(const LineRules& rules, Instant now) {
    rules_ = rules;
    now_ = idleSince_ = now;
    line_.emplace(rules, now, rules.encoding == Encoding::Tcp ? std::optional(Side::Reply) : std::nullopt);
    carried_.clear();
    settingsProven_ = lastWasGarbage_ = false;
}

void Master::handleClosed(Instant now) {
    if (!line_)
        return;
    now_ = now;
    line_->finish();
    drain();
    line_.reset();
    std::vector<Transaction*> failed = std::exchange(queue_, {});
    if (inFlight_) {
        // Its reply may turn up after a quick reconnection.
        const Message& request = inFlight_->exchange.request();
        unanswered_[{request.slave, request.function()}] = {request, now, inFlight_->replyDue};
        if (inFlight_->transaction != nullptr)
            failed.insert(failed.begin(), inFlight_->transaction);
    }
    inFlight_.reset();
    for (Transaction* transaction : failed)
        complete(*transaction, {.status = Status::PortLost, .request = transaction->request_.message, .time = now});
}

void Master::handleBytes(ByteView bytes, Instant now) {
    now_ = now;
    line_->handleBytes(bytes, now);
    drain();
}

void Master::handleTime(Instant now) {
    now_ = now;
    if (!line_)
        return;
    line_->handleTime(now);
    drain();
}

void Master::drain() {
    while (auto record = line_->poll())
        handleRecord(std::move(*record));
}

void Master::handleRecord(Record record) {
    const bool awaited = inFlight_ && record.request == inFlight_->exchange.request() &&
                         findNote(record.notes, NoteKind::WrongFunction) == nullptr;
    if (record.isIntact() && !record.isEcho() && !awaited)
        noteStranger(record);
    if (inFlight_ && inFlight_->exchange.handleRecord(record)) {
        lastReply_ = record.bytes;
        publish(std::move(record));
        conclude();
        return;
    }
    if (!inFlight_) {
        if (record.isIntact() && !record.isError() && !record.isEcho())
            record.notes.push_back({NoteKind::OtherSlave, number(record.message()->slave)});
        for (const Note& note : record.isIntact() ? record.notes : Notes{{NoteKind::Noise}})
            addNote(carried_, note);
    }
    publish(std::move(record));
}

/// Explains a good frame that is not the reply being awaited.
void Master::noteStranger(Record& record) {
    const Message message = *record.message();
    const ReplyKey key{message.slave, message.function()};
    const auto open = unanswered_.find(key);
    const bool answersOpen =
        open != unanswered_.end() && fitOfReply(open->second.request.pdu, message.pdu) <= ReplyFit::Refuses;
    if (answersOpen && open->second.timedOut && now_ < *open->second.timedOut + kLongestWait) {
        record.side = Side::Reply;
        record.kind = message.isException() ? RecordKind::Exception : RecordKind::Reply;
        record.request = open->second.request;

        record.notes = {{NoteKind::LateReply, static_cast<int>((now_ - *open->second.timedOut + 999us) / 1ms),
                         number(message.slave)}};
    } else if (record.bytes == lastReply_ && !inFlight_) {
        record.notes = {{NoteKind::Duplicate}};
    } else if (record.kind == RecordKind::Request) {
        addNote(record.notes, {NoteKind::SecondMaster, number(message.slave)});
        // A second master that never stops asking must not hold us back for ever.
        if (open == unanswered_.end() || open->second.guardEnds + rules_.timeout < now_)
            unanswered_[key] = {message, std::nullopt, now_ + rules_.guardAfter(rules_.timeout)};
    } else if (answersOpen && !inFlight_) {
        unanswered_.erase(open);
    }
}

void Master::conclude() {
    InFlight flight = std::move(*inFlight_);
    inFlight_.reset();
    line_->closeRequest();
    idleSince_ = now_;

    const bool garbage = flight.exchange.heardOnlyGarbage();
    Outcome outcome = flight.exchange.conclude(now_, !settingsProven_ || lastWasGarbage_);
    outcome.sent = flight.sent;
    outcome.encoding = rules_.encoding;
    lastWasGarbage_ = garbage;
    settingsProven_ = settingsProven_ || outcome.answered();
    const Message& request = outcome.request;
    if (flight.expectsSilence && !outcome.answered()) {
        outcome.status = Status::Ok;
        std::erase(outcome.notes, Note{NoteKind::NoReply});
    } else if (!outcome.answered()) {
        unanswered_[{request.slave, request.function()}] = {request, flight.replyDue, now_ + flight.guard};
        publish({.time = now_, .kind = RecordKind::Timeout, .request = request, .notes = {outcome.notes.front()}});
    } else if (const auto open = unanswered_.find({request.slave, request.function()});
               open != unanswered_.end() && open->second.timedOut) {
        unanswered_.erase(open);
    }
    for (const Note& note : std::exchange(carried_, {}))
        addNote(outcome.notes, note);
    const bool reserved = request.slave > SlaveId::LastRegular ||
                          (request.slave == SlaveId::Broadcast && (outcome.answered() || !flight.expectsSilence));
    // Over TCP, 0 and 255 are the usual ways to address the device itself.
    if (reserved && rules_.encoding != Encoding::Tcp)
        addNote(outcome.notes, {NoteKind::ReservedAddress, number(request.slave)});

    Transaction* transaction = flight.transaction;
    if (transaction == nullptr)
        return;
    if (!outcome.ok() && !outcome.answered() && transaction->retriesLeft_-- > 0) {
        std::erase(outcome.notes, Note{NoteKind::NoReply});
        carried_ = std::move(outcome.notes);
        queue_.insert(queue_.begin(), transaction);
    } else {
        complete(*transaction, std::move(outcome));
    }
}

void Master::complete(Transaction& transaction, Outcome outcome) {
    std::erase(queue_, &transaction);
    transaction.outcome_ = std::move(outcome);
    transaction.job_.resume();
}

Instant Master::readyAt(const Transaction& transaction) const {
    if (backlogged_ && transaction.request_.urgency == Urgency::Poll)
        return kNever;
    const Message& message = transaction.request_.message;
    const auto open = unanswered_.find({message.slave, message.function()});
    return open != unanswered_.end() ? std::max(transaction.due_, open->second.guardEnds) : transaction.due_;
}

Master::Transaction* Master::nextInTurn() const {
    const auto rank = [this](const Transaction* transaction) {
        return std::tuple(std::max(readyAt(*transaction), now_), transaction->request_.urgency, transaction->due_);
    };
    const auto next = std::ranges::min_element(queue_, {}, rank);
    return next != queue_.end() && readyAt(**next) != kNever ? *next : nullptr;
}

Instant Master::sendAt(const Transaction& transaction) const {
    const Instant ready = std::max(readyAt(transaction), idleSince_);
    // Give way to a frame that an adapter is handing over in pieces, but not to noise that only looks like one.
    const Instant courtesy = line_->midFrame() ? ready + timeoutOf(transaction.request_) / 2 : ready;
    return std::max(courtesy, line_->clearToSendAt(transaction.request_.gap));
}

Instant Master::giveUpAt(const Transaction& transaction) const {
    const Request& request = transaction.request_;
    return std::max({readyAt(transaction), idleSince_, line_->sentUntil()}) + timeoutOf(request) +
           rules_.line.transmissionTime(kMaxFrameSize) + request.gap.value_or(rules_.gap.value_or(rules_.line.t35()));
}

std::optional<Bytes> Master::pollTransmit(Instant now) {
    now_ = now;
    if (!line_)
        return std::nullopt;
    if (inFlight_ && now >= (line_->replyBeganBy(inFlight_->replyDue) ? inFlight_->replyEndDue : inFlight_->replyDue)) {
        line_->finish();
        drain();
        if (inFlight_)
            conclude();
    }
    while (!inFlight_) {
        Transaction* next = nextInTurn();
        if (next == nullptr || readyAt(*next) > now)
            break;
        if (const LineRules wanted = rulesFor(next->request_); wanted != line_->rules() && now >= line_->sentUntil()) {
            line_->finish();
            drain();
            if (wanted.line != line_->rules().line)
                changeLine(wanted.line);
            line_.emplace(wanted, now);
            // Not even with a gap of 0 may a frame go out before the link has its new settings.
            break;
        }
        if (sendAt(*next) <= now) {
            // What is still held could be a late frame that calls for a guard, so it is read before the last look.
            line_->finish();
            drain();
            if (readyAt(*next) <= now)
                return send(*next);
            continue;
        }
        if (now < giveUpAt(*next))
            break;
        idleSince_ = now;
        const Message& request = next->request_.message;
        publish({.time = now, .kind = RecordKind::Timeout, .request = request, .notes = {{NoteKind::LineBusy}}});
        complete(*next, {.status = Status::BadFrame,
                         .request = request,
                         .notes = {{NoteKind::LineBusy}, {NoteKind::Noise}, {NoteKind::LineSettings}},
                         .time = now});
    }
    return std::nullopt;
}

LineRules Master::rulesFor(const Request& request) const {
    LineRules rules = rules_;
    // A network has no baud rate, and a fresh start would lose the stream's place.
    if (rules.networked)
        return rules;
    rules.line = request.line.value_or(rules.line);
    rules.crcOrder = request.crcOrder.value_or(rules.crcOrder);
    return rules;
}

Bytes Master::send(Transaction& transaction) {
    std::erase(queue_, &transaction);
    const Request& request = transaction.request_;
    const Message& message = request.message;
    Bytes frame = request.exactFrame ? *request.exactFrame : wrap(message, line_->rules(), ++transaction_);
    publish(line_->handleSent(frame, message, Side::Request, now_));

    const bool expectsSilence =
        (message.slave == SlaveId::Broadcast && mayChangeDevice(message.pdu) && rules_.encoding != Encoding::Tcp) ||
        getsNoReply(message.pdu);
    const Instant replyDue = line_->sentUntil() + (expectsSilence ? kTurnaroundDelay : timeoutOf(request));
    const std::size_t size = expectedReplySize(message.pdu).value_or(kMaxPduSize) + kRtuOverhead;
    const Duration longestReply = line_->rules().line.transmissionTime(size) + static_cast<int>(size) * kLongestPause;
    inFlight_ =
        InFlight{&transaction,  Exchange(message),       now_,
                 replyDue,      replyDue + longestReply, request.guard.value_or(rules_.guardAfter(timeoutOf(request))),
                 expectsSilence};
    return frame;
}

Instant Master::deadline() const {
    if (!line_)
        return kNever;
    Instant own = kNever;
    if (inFlight_)
        own = line_->replyBeganBy(inFlight_->replyDue) ? inFlight_->replyEndDue : inFlight_->replyDue;
    else if (const Transaction* next = nextInTurn())
        own = std::min(sendAt(*next), giveUpAt(*next));
    return std::min(own, line_->deadline());
}

} // namespace rtulab
