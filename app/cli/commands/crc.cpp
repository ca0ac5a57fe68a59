#include "core/protocol/crc.h"
#include "app/cli/command.h"
#include "app/cli/output.h"

namespace rtulab::cli {
namespace {

constexpr std::size_t kMostBytes = 4096;

Result<ExitStatus> run(Arguments& arguments) {
    const auto bytes = parseHexBytes(arguments.text("BYTES"));
    if (!bytes)
        return failureOf(bytes);
    if (bytes->empty() || bytes->size() > kMostBytes)
        return invalid("Give 1 to {} bytes, not {}.", kMostBytes, bytes->size());
    const Word crc = crc16(*bytes);
    const std::string number = fmt::format("{:04X}", crc);
    if (arguments.has("--json"))
        print(
            JsonObject().text("crc", number).text("wire", toHex(crcOnWire(crc))).text("frame", toHex(withCrc(*bytes))));
    else
        printTable({{"CRC", number}, {"On the wire", toHex(crcOnWire(crc))}, {"Whole frame", toHex(withCrc(*bytes))}});
    return ExitStatus::Ok;
}

} // namespace

Command crcCommand() {
    return {"crc",
            "Compute the CRC of some bytes",
            {{"BYTES", "", "Hex bytes, such as 01 03 00 00 00 04", Option::Count::AtLeastOne}},
            {"crc 01 03 00 00 00 04"},
            run};
}

} // namespace rtulab::cli
