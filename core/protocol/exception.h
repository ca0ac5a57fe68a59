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
/// The likely cause and what to try; more exact when the refused addresses are known.
std::string exceptionAdvice(ExceptionCode code, const std::optional<Block>& asked);

} // namespace rtulab
