#pragma once

#include "core/protocol/layout.h"
#include "core/protocol/served_device.h"

#include <optional>

namespace rtulab {

/// Where a request names the addresses that it reads or writes. Offsets count from the function byte; 0 means none.
struct Access {
    Table table;
    std::size_t addressAt;
    std::size_t quantityAt = 0;
    std::size_t dataAt = 0;
};

/// All that the framer, the master, the slave and the inspector know of one function code.
struct FunctionSpec {
    static constexpr std::size_t kWholeRequest = kMaxPduSize;

    FunctionCode code;
    std::string_view name;
    Layout request;
    Layout reply;
    /// Called only with a request that fits its layout and limits. An empty reply means that none is sent.
    Answer<Bytes> (*serve)(const FunctionSpec& spec, ByteView request, ServedDevice& device);
    std::optional<Access> reads{};
    std::optional<Access> writes{};
    /// How many of the request's first bytes a good reply repeats.
    std::size_t repeats = 1;

    // For the few functions of which the above cannot say all. Each must cope with a request of any length.
    Extent (*extent)(ByteView pduStart, Side side) = nullptr;
    bool (*lengthFits)(ByteView pdu, Side side) = nullptr;
    bool (*replyFits)(ByteView request, ByteView reply) = nullptr;
    /// False for a sub-function that gets exception 01.
    bool (*supports)(ByteView request) = nullptr;
    bool (*changesDevice)(ByteView request) = nullptr;
    bool (*getsNoReply)(ByteView request) = nullptr;
};

std::span<const FunctionSpec* const> allFunctions();
/// Null for a function that is not in the table.
const FunctionSpec* findFunction(FunctionCode code);
/// As in "16 (0x10)", since manuals give function codes in decimal and frames show them in hex.
std::string functionCodeText(FunctionCode code);
/// Reads "16", "0x10", "16 (0x10)", or a code such as "2B" that can only be hex.
Result<FunctionCode> parseFunctionCode(std::string_view text);
/// As in "03 (0x03) Read holding registers".
std::string functionTitle(FunctionCode code);
std::string functionName(FunctionCode code);
/// Covers exceptions too; a function that is not in the table has one field of raw bytes.
Layout layoutOf(Byte functionByte, Side side);

} // namespace rtulab
