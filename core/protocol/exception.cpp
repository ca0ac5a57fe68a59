#include "core/protocol/exception.h"

#include <algorithm>

namespace rtulab {
namespace {

struct ExceptionText {
    ExceptionCode code;
    std::string_view name;
    std::string_view advice;
};

constexpr ExceptionText kUnlisted{ExceptionCode{0}, "not in the specification",
                                  "The device refused with a code of its own. Look it up in the device's manual."};

constexpr std::array<ExceptionText, 10> kTexts{{
    {ExceptionCode::IllegalFunction, "illegal function",
     "The device does not support this function, or not in its present state. Try 04 in place of 03, or 10 in place of "
     "06, or the reverse."},
    {ExceptionCode::IllegalAddress, "illegal data address",
     "At least one of the addresses does not exist on the device, or may not be written. Manuals often count from 1 "
     "while the wire counts from 0 (40001 is address 0), so you may be off by one."},
    {ExceptionCode::IllegalValue, "illegal data value",
     "The device finds the request malformed, most often because it asks for too many items at once. Try a smaller "
     "count; for a write, check the value's allowed range."},
    {ExceptionCode::DeviceFailure, "server device failure",
     "The device understood the request but failed while carrying it out. Check its own error status."},
    {ExceptionCode::Acknowledge, "acknowledge",
     "The device accepted the request and needs a long time for it. Ask for its status later."},
    {ExceptionCode::Busy, "server device busy", "The device is busy. Ask again later, or poll less often."},
    {ExceptionCode::NegativeAcknowledge, "negative acknowledge",
     "The device cannot carry out this programming request. See its manual."},
    {ExceptionCode::MemoryParity, "memory parity error",
     "The device's file storage failed its own check. Try once more; if it stays, the device needs service."},
    {ExceptionCode::GatewayPath, "gateway path unavailable",
     "The gateway has no route to this slave, or is overloaded. Check its routing settings."},
    {ExceptionCode::GatewayTarget, "gateway target failed to respond",
     "The gateway works, but the device behind it is silent. Check the slave address and the gateway's serial "
     "settings."},
}};

const ExceptionText& textOf(ExceptionCode code) {
    const auto* found = std::ranges::find(kTexts, code, &ExceptionText::code);
    return found != kTexts.end() ? *found : kUnlisted;
}

} // namespace

Bytes exceptionPdu(FunctionCode function, ExceptionCode code) {
    return {static_cast<Byte>(number(function) | kExceptionFlag), static_cast<Byte>(code)};
}

std::string exceptionTitle(ExceptionCode code) {
    return phrase("Exception {:02X}, {}", number(code), translated(textOf(code).name));
}

std::string exceptionAdvice(ExceptionCode code, const std::optional<Block>& asked) {
    std::string advice = translated(textOf(code).advice);
    if (code != ExceptionCode::IllegalAddress || !asked)
        return advice;
    const int first = number(asked->first());
    if (const auto meant = parseReference(std::to_string(first)))
        return advice + phrase(" {} looks like a reference: try {}.", first, meant->text());
    if (first > 0)
        advice += phrase(" Try address {}.", first - 1);
    if (asked->count() > 1)
        advice += phrase(" Try a smaller count, in case the range runs off the end.");
    return advice;
}

} // namespace rtulab
