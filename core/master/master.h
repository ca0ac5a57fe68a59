#pragma once

#include "core/master/exchange.h"
#include "core/master/request.h"
#include "core/master/task.h"
#include "core/traffic/engine.h"
#include "core/traffic/transceiver.h"

#include <map>
#include <optional>

namespace rtulab {

enum class JobId : std::uint64_t {};
/// Safe in any thread.
JobId newJobId();

/// Runs the requests of any number of jobs, one transaction at a time.
class Master final : public Engine {
public:
    /// What a job awaits. It lives in the job's frame, so cancelling the job withdraws it.
    class Transaction {
    public:
        Transaction(Master& master, Request request) : master_(master), request_(std::move(request)) {}
        Transaction(const Transaction&) = delete;
        Transaction& operator=(const Transaction&) = delete;
        ~Transaction();

        bool await_ready();
        void await_suspend(std::coroutine_handle<> job);
        Outcome await_resume() { return std::move(outcome_); }

    private:
        friend class Master;
        Master& master_;
        Request request_;
        Outcome outcome_;
        std::coroutine_handle<> job_;
        Instant due_;
        int retriesLeft_ = 0;
    };

    ~Master() override { jobs_.clear(); }

    Transaction ask(const Request& request) { return {*this, request}; }
    /// Replaces any job with that id.
    void start(JobId id, Job job);
    void cancel(JobId id) { jobs_.erase(id); }
    Instant now() const { return now_; }
    const LineRules& rules() const { return rules_; }

    void handleOpened(const LineRules& rules, Instant now) override;
    void handleClosed(Instant now) override;
    void handleBytes(ByteView bytes, Instant now) override;
    void handleTime(Instant now) override;
    std::optional<Bytes> pollTransmit(Instant now) override;
    Instant deadline() const override;
    void setBacklogged(bool backlogged) override { backlogged_ = backlogged; }

private:
    struct InFlight {
        /// Null once its job has been cancelled; the reply is still awaited, so that nobody else takes it.
        Transaction* transaction;
        Exchange exchange;
        Instant sent;
        Instant replyDue;
        /// For a reply that began in time.
        Instant replyEndDue;
        Duration guard;
        bool expectsSilence;
    };
    /// A request, ours or a second master's, whose reply may yet come.
    struct Unanswered {
        Message request;
        std::optional<Instant> timedOut;
        Instant guardEnds;
    };
    using ReplyKey = std::pair<SlaveId, FunctionCode>;

    Instant readyAt(const Transaction& transaction) const;
    Transaction* nextInTurn() const;
    Instant sendAt(const Transaction& transaction) const;
    /// On a line that never falls silent. Unlike sendAt(), it does not move on with each byte that comes.
    Instant giveUpAt(const Transaction& transaction) const;
    Duration timeoutOf(const Request& request) const { return request.timeout.value_or(rules_.timeout); }
    LineRules rulesFor(const Request& request) const;
    Bytes send(Transaction& transaction);
    void drain();
    void handleRecord(Record record);
    void noteStranger(Record& record);
    void conclude();
    void complete(Transaction& transaction, Outcome outcome);

    LineRules rules_;
    std::optional<Transceiver> line_;
    std::map<JobId, Job> jobs_;
    std::vector<Transaction*> queue_;
    std::optional<InFlight> inFlight_;
    std::map<ReplyKey, Unanswered> unanswered_;
    /// Seen between transactions, and reported with the next.
    Notes carried_;
    Bytes lastReply_;
    Word transaction_ = 0;
    Instant idleSince_;
    Instant now_;
    bool settingsProven_ = false;
    bool lastWasGarbage_ = false;
    bool backlogged_ = false;
};

} // namespace rtulab
