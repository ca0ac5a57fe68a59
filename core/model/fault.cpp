#include "core/model/fault.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/protocol/function_table.h"
#include "core/protocol/pdu.h"

namespace rtulab {
namespace {

Result<> parseAddresses(Fault& fault, std::string_view text) {
    const std::size_t dash = text.find('-');
    const auto first = parseAddress(text.substr(0, dash));
    const auto last = dash == std::string_view::npos ? first : parseAddress(text.substr(dash + 1));
    if (!first || !last)
        return failureOf(first ? last : first);
    if (*last < *first)
        return fail(errors::kAddressRangeBackwards, inQuotes(text));
    fault.addresses = {*first, *last};
    return {};
}

Result<> parseSetting(Fault& fault, std::string_view setting) {
    const std::size_t equals = setting.find('=');
    const std::string_view key = equals == std::string_view::npos ? "chance" : setting.substr(0, equals);
    const std::string_view value = setting.substr(equals + 1);
    if (const auto trigger = kTriggerNames.parse(key, "")) {
        fault.trigger = *trigger;
        if (*trigger == Trigger::Chance)
            return parseRealWithin(value, 0, 1, phrase("A fault's chance")).map([&](double p) { fault.chance = p; });
        return parseInteger(value, 1, 1'000'000'000, phrase("A fault's count")).map([&](int n) { fault.count = n; });
    }
    if (key == "addresses")
        return parseAddresses(fault, value);
    if (key == "function")
        return parseFunctionCode(value).map([&](FunctionCode code) { fault.function = code; });
    if (key == "code")
        return parseInteger(value, 1, 255, phrase("The exception code")).map([&](int code) {
            fault.exception = static_cast<ExceptionCode>(code);
        });
    if (key == "ms")
        return parseRealWithin(value, 0, toMilliseconds(kMaxWait), phrase("The delay in ms")).map([&](double ms) {
            fault.delay = fromMilliseconds(ms);
        });
    return fail(errors::kFaultSettingUnknown, inQuotes(key));
}

} // namespace

bool Fault::appliesTo(ByteView request) const {
    const auto touched = [&](const std::optional<Block>& block) {
        return block && block->first() <= addresses->second && addresses->first <= block->last();
    };
    return (!function || *function == functionOf(request[0])) &&
           (!addresses || touched(blockRead(request)) || touched(blockWritten(request)));
}

std::string Fault::text() const {
    std::string text(kFaultNames[kind]);
    if (trigger != Trigger::Chance)
        text += fmt::format(":{}={}", kTriggerNames[trigger], count);
    else if (chance != 1)
        text += fmt::format(":{}", chance);
    if (function)
        text += fmt::format(":function={}", number(*function));
    if (addresses)
        text += fmt::format(":addresses={}-{}", number(addresses->first), number(addresses->second));
    if (kind == FaultKind::Delay || delay != Fault().delay)
        text += fmt::format(":ms={}", toMilliseconds(delay));
    if (kind == FaultKind::Exception || exception != Fault().exception)
        text += fmt::format(":code={}", number(exception));
    return text;
}

Result<Fault> parseFault(std::string_view text) {
    const std::size_t colon = std::min(text.find(':'), text.size());
    const auto kind = kFaultNames.parse(text.substr(0, colon), phrase("The fault"));
    if (!kind)
        return failureOf(kind);
    Fault fault{*kind};
    for (const std::string_view setting : splitAny(text.substr(colon), ":"))
        if (const auto parsed = parseSetting(fault, setting); !parsed)
            return failureOf(parsed);
    return fault;
}

} // namespace rtulab
