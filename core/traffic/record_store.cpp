#include "core/traffic/record_store.h"

#include "core/protocol/pdu.h"

#include <cstring>

namespace rtulab {
namespace {

/// Records are dropped a chunk at a time.
constexpr std::size_t kChunkSize = 2048;
/// Room for a million frames of the longest reads or writes; only long runs of noise come to more.
constexpr std::size_t kMaxData = 140'000'000;
/// More than any one chunk can hold.
constexpr std::size_t kMinData = 8'000'000;

constexpr std::size_t kMaxRequestDistance = 15;
/// Longer runs of noise are cut, so that an offset into a chunk keeps to its 28 bits.
constexpr std::size_t kMaxRecordSize = 0xFFFF;

Word pairingIdOf(const Record& record) {
    return record.encoding == Encoding::Tcp && record.bytes.size() > 1 ? wordAt(record.bytes, 0) : Word{0};
}

/// Looks for the pattern's largest byte first, since registers are full of zeros and small numbers.
bool containsBytes(ByteView bytes, ByteView pattern) {
    const auto anchor = static_cast<std::size_t>(std::ranges::max_element(pattern) - pattern.begin());
    for (std::size_t at = anchor;
         (at = asText(bytes).find(static_cast<char>(pattern[anchor]), at)) != std::string_view::npos; ++at)
        if (asText(bytes).substr(at - anchor).starts_with(asText(pattern)))
            return true;
    return false;
}

} // namespace

void RecordStore::add(const Record& record) {
    if (chunks_.empty() || chunks_.back().entries.size() == kChunkSize) {
        const std::size_t likelySize = chunks_.empty() ? 0 : chunks_.back().data.size();
        if (!chunks_.empty())
            chunks_.back().data.shrink_to_fit();
        chunks_.emplace_back().entries.reserve(kChunkSize);
        chunks_.back().data.reserve(likelySize);
    }
    Chunk& chunk = chunks_.back();
    const std::size_t start = chunk.data.size();
    Entry& entry = chunk.entries.emplace_back();
    entry.time = record.time;
    entry.offset = start & 0xFFF'FFFFU;
    entry.requestDistance = takeRequestDistance(record) & kMaxRequestDistance;
    entry.replyMicroseconds =
        record.replyTime ? static_cast<std::int32_t>(std::min(*record.replyTime, Duration(30min)) / 1us) : -1;
    entry.kind = record.kind;
    entry.direction = record.direction;
    entry.side = record.side;
    entry.encoding = record.encoding;
    entry.medium = record.medium;
    entry.isError = record.isError();
    entry.isEcho = record.isEcho();

    std::optional<Message> message = record.message();
    if (const auto& about = message ? message : record.request) {
        entry.hasMessage = true;
        entry.slave = about->slave;
        entry.function = about->function();
    }
    const auto& asking = record.request || record.side == Side::Reply ? record.request : message;
    if (const auto block = asking ? blockAddressed(asking->pdu) : std::nullopt) {
        entry.hasAddresses = true;
        entry.firstAddress = block->first();
        entry.lastAddress = block->last();
    }
    if (record.kind == RecordKind::Request && !entry.isEcho) {
        if (record.encoding != Encoding::Tcp)
            open_.clear();
        open_.push_back({end_, std::move(*message), pairingIdOf(record)});
    }

    append(chunk.data, ByteView(record.bytes).first(std::min(record.bytes.size(), kMaxRecordSize)));
    // A request in the same chunk is held for as long as its answer, and is not stored again.
    const bool storesRequest =
        record.request && (entry.requestDistance == 0 || entry.requestDistance >= chunk.entries.size());
    entry.hasExtras = storesRequest || !record.notes.empty();
    if (storesRequest) {
        chunk.data.push_back(static_cast<Byte>(record.request->slave));
        append(chunk.data, record.request->pdu);
    }
    if (entry.hasExtras) {
        const auto noteCount = static_cast<Byte>(record.notes.size());
        append(chunk.data, {reinterpret_cast<const Byte*>(record.notes.data()), noteCount * sizeof(Note)});
        append(chunk.data,
               packWords(Words{static_cast<Word>(storesRequest ? 1 + record.request->pdu.size() : 0), noteCount}));
    }
    dataSize_ += chunk.data.size() - start;
    ++end_;
}

std::uint32_t RecordStore::takeRequestDistance(const Record& record) {
    while (!open_.empty() && end_ - open_.front().number > kMaxRequestDistance)
        open_.pop_front();
    if (!record.request || record.kind == RecordKind::Request || record.kind == RecordKind::Noise || record.isEcho() ||
        findNote(record.notes, NoteKind::LateReply) != nullptr)
        return 0;
    for (auto open = open_.rbegin(); open != open_.rend(); ++open)
        if (open->message == record.request && (record.bytes.empty() || open->transaction == pairingIdOf(record))) {
            const auto distance = static_cast<std::uint32_t>(end_ - open->number);
            open_.erase(std::next(open).base());
            return distance;
        }
    return 0;
}

RecordStore::Number RecordStore::firstToKeep() const {
    Number first = first_;
    std::size_t dataSize = dataSize_;
    const std::size_t maxData = std::max(kMaxData / kCapacity * capacity_, kMinData);
    for (auto chunk = chunks_.begin(); end_ - first >= capacity_ + kChunkSize || dataSize > maxData; ++chunk) {
        dataSize -= chunk->data.size();
        first += kChunkSize;
    }
    return first;
}

void RecordStore::trim() {
    for (const Number first = firstToKeep(); first_ < first; first_ += kChunkSize) {
        dataSize_ -= chunks_.front().data.size();
        chunks_.pop_front();
    }
}

void RecordStore::clear() {
    *this = RecordStore(capacity_);
}

const RecordStore::Entry& RecordStore::entryAt(Number number) const {
    return chunks_[(number - first_) / kChunkSize].entries[number % kChunkSize];
}

ByteView RecordStore::dataAt(Number number) const {
    const Chunk& chunk = chunks_[(number - first_) / kChunkSize];
    const std::size_t index = number % kChunkSize;
    const std::size_t end =
        index + 1 < chunk.entries.size() ? std::size_t{chunk.entries[index + 1].offset} : chunk.data.size();
    return ByteView(chunk.data).first(end).subspan(chunk.entries[index].offset);
}

ByteView RecordStore::bytesAt(Number number) const {
    const ByteView data = dataAt(number);
    return !entryAt(number).hasExtras ? data
                                      : data.first(data.size() - 4 - wordAt(data, data.size() - 4) -
                                                   wordAt(data, data.size() - 2) * sizeof(Note));
}

std::optional<RecordStore::Number> RecordStore::requestOf(Number number) const {
    const Number distance = entryAt(number).requestDistance;
    return distance > 0 && number - distance >= first_ ? std::optional(number - distance) : std::nullopt;
}

Record RecordStore::at(Number number) const {
    const Entry& entry = entryAt(number);
    Record record{entry.time, entry.direction, entry.kind, entry.side, copyOf(bytesAt(number))};
    record.encoding = entry.encoding;
    record.medium = entry.medium;
    if (entry.replyMicroseconds >= 0)
        record.replyTime = std::chrono::microseconds(entry.replyMicroseconds);
    if (entry.hasExtras) {
        const ByteView extras = dataAt(number).subspan(record.bytes.size());
        const std::size_t requestSize = wordAt(extras, extras.size() - 4);
        if (requestSize > 0)
            record.request = Message{SlaveId{extras[0]}, copyOf(extras.subspan(1, requestSize - 1))};
        for (std::size_t index = 0; index < wordAt(extras, extras.size() - 2); ++index)
            std::memcpy(&record.notes.emplace_back(), &extras[requestSize + index * sizeof(Note)], sizeof(Note));
    }
    if (!record.request && entry.requestDistance > 0)
        record.request = at(number - entry.requestDistance).message();
    return record;
}

bool RecordStore::matches(Number number, const TrafficFilter& filter) const {
    const Entry& entry = entryAt(number);
    if ((filter.errorsOnly && !entry.isError) ||
        (filter.slave && (!entry.hasMessage || entry.slave != *filter.slave)) ||
        (filter.function && (!entry.hasMessage || entry.function != *filter.function)))
        return false;
    if (filter.address &&
        (!entry.hasAddresses || *filter.address < entry.firstAddress || *filter.address > entry.lastAddress))
        return false;
    return filter.bytes.empty() || containsBytes(bytesAt(number), filter.bytes);
}

} // namespace rtulab
