#include "core/protocol/function_table.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/protocol/functions/compound.h"
#include "core/protocol/functions/diagnostics.h"
#include "core/protocol/functions/file_records.h"
#include "core/protocol/functions/identification.h"
#include "core/protocol/functions/read.h"
#include "core/protocol/functions/write.h"
#include "core/protocol/payloads.h"

namespace rtulab {
namespace {

constexpr std::array kFunctions{
    &kReadCoils,         &kReadDiscreteInputs,  &kReadHoldingRegisters, &kReadInputRegisters, &kWriteCoil,
    &kWriteRegister,     &kReadExceptionStatus, &kDiagnostics,          &kGetEventCounter,    &kGetEventLog,
    &kWriteCoils,        &kWriteRegisters,      &kReportServerId,       &kReadFileRecord,     &kWriteFileRecord,
    &kMaskWriteRegister, &kReadWriteRegisters,  &kReadFifoQueue,        &kReadDeviceId,
};

constexpr std::array kExceptionLayout{
    FieldSpec{FieldKind::Byte, "exception", "Exception code", "Why the slave refused.", "2", 1, 0xFF}};

constexpr std::array kUnknownLayout{FieldSpec{.kind = FieldKind::Payload,
                                              .key = "data",
                                              .label = "Data",
                                              .meaning = "Only the device's manual says what these bytes mean.",
                                              .example = "",
                                              .codec = &kRawPayload}};

} // namespace

std::span<const FunctionSpec* const> allFunctions() {
    return kFunctions;
}

const FunctionSpec* findFunction(FunctionCode code) {
    static const auto byCode = [] {
        std::array<const FunctionSpec*, 256> index{};
        for (const FunctionSpec* spec : kFunctions)
            index[static_cast<Byte>(spec->code)] = spec;
        return index;
    }();
    return byCode[static_cast<Byte>(code)];
}

std::string functionCodeText(FunctionCode code) {
    return fmt::format("{0:02} (0x{0:02X})", number(code));
}

Result<FunctionCode> parseFunctionCode(std::string_view text) {
    const auto parseOne = [](std::string_view part) {
        const auto plain = parseUnsigned(part);
        return plain ? plain : parseDigits(part.substr(0, part.find_first_of("hH", part.size() - 1)), 16);
    };
    const std::vector<std::string_view> parts = splitAny(text, " ()");
    const auto code = !parts.empty() && parts.size() <= 2 ? parseOne(parts[0]) : std::nullopt;
    if (!code || *code < 1 || *code >= kExceptionFlag || parseOne(parts.back()) != code)
        return fail(errors::kNotAFunctionCode, inQuotes(text));
    return static_cast<FunctionCode>(*code);
}

std::string functionName(FunctionCode code) {
    const FunctionSpec* spec = findFunction(code);
    return translated(spec != nullptr ? spec->name : "Vendor function");
}

std::string functionTitle(FunctionCode code) {
    return functionCodeText(code) + " " + functionName(code);
}

Layout layoutOf(Byte functionByte, Side side) {
    if (marksException(functionByte) && side == Side::Reply)
        return kExceptionLayout;
    const FunctionSpec* spec = findFunction(static_cast<FunctionCode>(functionByte));
    if (spec == nullptr)
        return kUnknownLayout;
    return side == Side::Request ? spec->request : spec->reply;
}

} // namespace rtulab
