#include "core/protocol/exception.h"

#include "core/protocol/function_table.h"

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
     "The device does not support this function, or not in its present state."},
    {ExceptionCode::IllegalAddress, "illegal data address",
     "At least one of the addresses does not exist on the device. Manuals often count from 1 while the wire counts "
     "from "
     "0 (40001 is address 0), so you may be off by one."},
    {ExceptionCode::IllegalValue, "illegal data value",
     "The device finds the request malformed, most often because it asks for too many items at once. Try a smaller "
     "count."},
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

/// For a read, the other table of that kind; for a write, the other function for the same table.
std::string otherFunctionAdvice(FunctionCode function) {
    using enum FunctionCode;
    constexpr std::array kPairs{std::pair{ReadCoils, ReadDiscreteInputs},
                                std::pair{ReadHoldingRegisters, ReadInputRegisters}, std::pair{WriteCoil, WriteCoils},
                                std::pair{WriteRegister, WriteRegisters}};
    for (const auto& [one, other] : kPairs)
        if (function == one || function == other)
            return phrase(" Try function {} in place of {}.", functionCodeText(function == one ? other : one),
                          functionCodeText(function));
    return {};
}

std::string refusedWriteAdvice(ExceptionCode code, std::optional<bool> readable) {
    if (code == ExceptionCode::IllegalValue)
        return phrase("The device refuses the value or the count. Check the allowed range in its manual, and whether "
                      "the setting is locked.");
    if (readable == true)
        return phrase("This address can be read, so it may be read-only, or locked by a password or an operating mode. "
                      "Some devices also refuse a write to only part of a wider value.");
    if (readable == false)
        return phrase("This address cannot be read either, so it may not exist. Check it against the manual, and find "
                      "the right one by reading before you write again.");
    return phrase("The device refuses to write there. Read the same address: if that works, it may be read-only or "
                  "locked.");
}

} // namespace

Bytes exceptionPdu(FunctionCode function, ExceptionCode code) {
    return {static_cast<Byte>(number(function) | kExceptionFlag), static_cast<Byte>(code)};
}

std::string exceptionTitle(ExceptionCode code) {
    return phrase("Exception {:02X}, {}", number(code), translated(textOf(code).name));
}

std::string exceptionAdvice(ExceptionCode code, const Refused& refused) {
    if (refused.changesDevice && (code == ExceptionCode::IllegalAddress || code == ExceptionCode::IllegalValue))
        return refusedWriteAdvice(code, refused.readable);
    std::string advice = translated(textOf(code).advice);
    if (code == ExceptionCode::IllegalFunction)
        return advice + otherFunctionAdvice(refused.function);
    const std::optional<Block>& asked = refused.block;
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
