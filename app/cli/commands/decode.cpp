#include "app/cli/command.h"
#include "app/cli/output.h"
#include "core/files/text_file.h"
#include "core/learn/paste_reader.h"

namespace rtulab::cli {
namespace {

Result<ExitStatus> run(Arguments& arguments) {
    arguments.exclude("--file", {"TEXT"});
    const auto input = arguments.check().and_then([&]() -> Result<std::string> {
        return arguments.has("TEXT") ? arguments.text("TEXT") : readFile(arguments.text("--file", "-"));
    });
    ExitStatus status = ExitStatus::Ok;
    const auto show = [&](const Record& record) {
        if (record.kind == RecordKind::Damaged)
            status = ExitStatus::Failed;
        arguments.has("--json") ? print(frameJson(record)) : printExplanation(record);
    };
    return input.and_then([](const std::string& bytes) { return decodeText(bytes); })
        .and_then([&](const DecodedText& decoded) { return readPaste(decoded.text, show); })
        .map([&] { return status; });
}

} // namespace

Command decodeCommand() {
    return {"decode",
            "Explain frames copied from a log, code, a manual or a web page",
            {{"TEXT", "", "The text; standard input is read if there is none", Option::Count::Any},
             {"--file", "FILE", "Read this file"}},
            {"decode 01 03 00 01 00 01 DB 85", "decode --file serial.log --json"},
            run};
}

} // namespace rtulab::cli
