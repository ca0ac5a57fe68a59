#pragma once

#include "core/traffic/record.h"

#include <deque>
#include <optional>

namespace rtulab {

/// Each part that is set must match.
struct TrafficFilter {
    std::optional<SlaveId> slave{};
    std::optional<FunctionCode> function{};
    /// Matches requests that touch it, and their replies.
    std::optional<Address> address{};
    Bytes bytes{};
    bool errorsOnly = false;
};

/// The latest records, packed tightly. Each keeps its number for as long as it is held.
class RecordStore {
public:
    using Number = std::uint64_t;
    static constexpr std::size_t kCapacity = 1'000'000;

    explicit RecordStore(std::size_t capacity = kCapacity) : capacity_(capacity) {}

    /// With a smaller capacity, the room for bytes shrinks in proportion.
    void setCapacity(std::size_t capacity) { capacity_ = capacity; }
    void add(const Record& record);
    /// Drops the records before firstToKeep(). It is a step of its own so that a view can let go of them first.
    void trim();
    Number firstToKeep() const;
    void clear();
    /// Also how many have been dropped.
    Number first() const { return first_; }
    Number end() const { return end_; }
    Record at(Number number) const;
    RecordKind kindAt(Number number) const { return entryAt(number).kind; }
    bool isEcho(Number number) const { return entryAt(number).isEcho; }
    /// The request that the record is the first answer to, or the timeout of, if that is one of the few before it.
    std::optional<Number> requestOf(Number number) const;
    bool matches(Number number, const TrafficFilter& filter) const;

private:
    struct Entry {
        Instant time;
        /// Into the chunk's data: the bytes, and if there are extras, the request, the notes and the sizes of those
        /// two.
        std::uint32_t offset : 28;
        /// How many records back its request is; 0 for none.
        std::uint32_t requestDistance : 4;
        std::int32_t replyMicroseconds;
        Address firstAddress;
        Address lastAddress;
        SlaveId slave;
        FunctionCode function;
        RecordKind kind : 3;
        Direction direction : 1;
        Side side : 1;
        Encoding encoding : 2;
        bool isEcho : 1;
        Medium medium : 2;
        bool hasMessage : 1;
        bool hasAddresses : 1;
        bool isError : 1;
        bool hasExtras : 1;
    };

    struct OpenRequest {
        Number number;
        Message message;
        /// 0 unless it is Modbus TCP.
        Word transaction;
    };

    struct Chunk {
        std::vector<Entry> entries;
        Bytes data;
    };

    const Entry& entryAt(Number number) const;
    /// All that is stored of the record.
    ByteView dataAt(Number number) const;
    ByteView bytesAt(Number number) const;
    /// Closes the request that the record answers, and gives how far back it is.
    std::uint32_t takeRequestDistance(const Record& record);

    std::size_t capacity_;
    std::deque<Chunk> chunks_;
    std::deque<OpenRequest> open_;
    std::size_t dataSize_ = 0;
    Number first_ = 0;
    Number end_ = 0;
};

} // namespace rtulab
