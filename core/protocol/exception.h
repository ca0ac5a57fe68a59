#pragma once

#include "core/protocol/message.h"

#include <optional>

namespace rtulab {

enum class ExceptionCode : Byte {
    IllegalFunction = 0x01,
    IllegalAddress = 0x02,
    IllegalValue = 0x03,
    DeviceFailure = 0x04,
    Acknowledge = 0x05,
    Busy = 0x06,
    NegativeAcknowledge = 0x07,
    MemoryParity = 0x08,
    GatewayPath = 0x0A,
    GatewayTarget = 0x0B,
};

/// What a slave gives, or the exception with which it refuses.
template <class T>
using Answer = tl::expected<T, ExceptionCode>;

inline tl::unexpected<ExceptionCode> refuse(ExceptionCode code) {
    return tl::unexpected(code);
}

Bytes exceptionPdu(FunctionCode function, ExceptionCode code);
/// As in "Exception 02, illegal data address".
std::string exceptionTitle(ExceptionCode code);
/// What is known of the request that was refused.
struct Refused {
    FunctionCode function;
    bool changesDevice;
    std::optional<Block> block{};
    /// Whether the block of a write could be read, where that has been tried.
    std::optional<bool> readable{};
};
/// The likely cause and what to try. It never proposes another place for a write: that may be another control.
std::string exceptionAdvice(ExceptionCode code, const Refused& refused);

} // namespace rtulab
