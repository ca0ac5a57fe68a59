#include "core/slave/slave.h"

#include "core/protocol/pdu.h"

namespace rtulab {
namespace {

/// A reply that a babbling line has kept back for this long would only confuse the master.
constexpr Duration kLongestHoldUp = 1s;
constexpr std::size_t kMostDelayedReplies = 64;

} // namespace

void Slave::define(SlaveDefinition definition, Instant now) {
    const SlaveId id = definition.id;
    if (EmulatedDevice* existing = device(id))
        existing->redefine(std::move(definition));
    else if (devices_.try_emplace(id, std::move(definition), seed_, now).second)
        countsSeenBy_[static_cast<Byte>(id)] = counts_;
}

void Slave::move(SlaveId from, SlaveDefinition definition) {
    if (auto node = devices_.extract(from)) {
        node.key() = definition.id;
        countsSeenBy_[static_cast<Byte>(definition.id)] = countsSeenBy_[static_cast<Byte>(from)];
        node.mapped().redefine(std::move(definition));
        devices_.insert(std::move(node));
    }
}

EmulatedDevice* Slave::device(SlaveId id) {
    const auto found = devices_.find(id);
    return found != devices_.end() ? &found->second : nullptr;
}

void Slave::handleOpened(const LineRules& rules, Instant now) {
    line_.emplace(rules, now);
    garbage_ = {};
}

void Slave::handleClosed(Instant now) {
    if (line_) {
        line_->finish();
        drain(now);
    }
    line_.reset();
    outbox_.clear();
}

void Slave::handleBytes(ByteView bytes, Instant now) {
    line_->handleBytes(bytes, now);
    drain(now);
}

void Slave::handleTime(Instant now) {
    if (!line_)
        return;
    line_->handleTime(now);
    drain(now);
}

void Slave::drain(Instant now) {
    while (auto record = line_->poll()) {
        garbage_.inspect(*record);
        count(*record);
        if (record->kind == RecordKind::Request && !record->isEcho()) {
            // The master has moved on, and would take a reply to its earlier request for the answer to this one.
            std::erase_if(outbox_, [](const Outgoing& outgoing) {
                return outgoing.piecesSent == 0 && outgoing.pieces[0].after == Duration::zero();
            });
            handleRequest(*record, now);
        }
        publish(std::move(*record));
    }
}

void Slave::count(const Record& record) {
    if (!record.isEcho())
        ++(record.isIntact() ? counts_.messages : counts_.errors);
}

void Slave::catchUp(EmulatedDevice& device) {
    const BusCounts seen = std::exchange(countsSeenBy_[static_cast<Byte>(device.id())], counts_);
    device.history.counters[LineHistory::BusMessages] += static_cast<Word>(counts_.messages - seen.messages);
    device.history.counters[LineHistory::BusErrors] += static_cast<Word>(counts_.errors - seen.errors);
}

void Slave::handleRequest(Record& record, Instant now) {
    Message request = *record.message();
    if (request.slave == SlaveId::Broadcast) {
        for (auto& [id, each] : devices_) {
            catchUp(each);
            if (each.definition().enabled)
                each.hearBroadcast(request.pdu, now);
        }
        return;
    }
    EmulatedDevice* addressed = device(request.slave);
    if (addressed == nullptr || !addressed->definition().enabled)
        return;
    line_->dropOverheardRequest();

    const std::vector<Fault> faults = addressed->faults().strike(request.pdu);
    const auto refusal = std::ranges::find(faults, FaultKind::Exception, &Fault::kind);
    catchUp(*addressed);
    Message reply{request.slave,
                  addressed->answer(request.pdu, now,
                                    refusal != faults.end() ? std::optional(refusal->exception) : std::nullopt)};
    if (reply.pdu.empty())
        return;
    auto pieces = addressed->faults().spoil(reply, faults, line_->rules());
    if (pieces.empty())
        record.notes.push_back({NoteKind::Injected, number(FaultKind::Silence)});
    if (pieces.empty() || outbox_.size() >= kMostDelayedReplies)
        return;
    Notes notes;
    for (const Fault& fault : faults)
        notes.push_back({NoteKind::Injected, number(fault.kind)});
    const Instant due = now + pieces[0].after;
    const auto place = std::ranges::find_if(
        outbox_, [&](const Outgoing& outgoing) { return outgoing.piecesSent == 0 && outgoing.due > due; });
    outbox_.insert(place, {std::move(reply), std::move(request), std::move(pieces), std::move(notes), now, due});
}

Instant Slave::sendAt(const Outgoing& outgoing) const {
    return outgoing.piecesSent > 0 ? outgoing.due : std::max(outgoing.due, line_->clearToSendAt());
}

std::optional<Bytes> Slave::pollTransmit(Instant now) {
    while (!outbox_.empty() && outbox_[0].piecesSent == 0 && line_->receivedUntil() > outbox_[0].due + kLongestHoldUp)
        outbox_.erase(outbox_.begin());
    if (outbox_.empty() || now < sendAt(outbox_[0]))
        return std::nullopt;
    Outgoing& outgoing = outbox_[0];
    if (outgoing.piecesSent == 0)
        publishReply(outgoing, now);
    Bytes bytes = std::move(outgoing.pieces[outgoing.piecesSent++].bytes);
    if (outgoing.piecesSent < outgoing.pieces.size())
        outgoing.due = now + outgoing.pieces[outgoing.piecesSent].after;
    else
        outbox_.erase(outbox_.begin());
    return bytes;
}

void Slave::publishReply(const Outgoing& outgoing, Instant now) {
    Bytes whole;
    for (const FaultInjector::Piece& piece : outgoing.pieces)
        append(whole, piece.bytes);
    Record record = line_->handleSent(std::move(whole), outgoing.reply, Side::Reply, now);
    record.request = outgoing.request;
    record.replyTime = now - outgoing.requested;
    if (!outgoing.notes.empty()) {
        // What was done to it is known, so there is nothing to guess but where its fields end.
        std::erase_if(record.notes, [](const Note& note) { return note.kind != NoteKind::Truncated; });
        record.notes.insert(record.notes.begin(), outgoing.notes.begin(), outgoing.notes.end());
    }
    publish(std::move(record));
}

Instant Slave::deadline() const {
    if (!line_)
        return kNever;
    return std::min(outbox_.empty() ? kNever : sendAt(outbox_[0]), line_->deadline());
}

} // namespace rtulab
