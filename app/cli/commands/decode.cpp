#include "app/cli/command.h"
#include "app/cli/map_options.h"
#include "app/cli/output.h"
#include "app/cli/reports.h"
#include "core/base/errors.h"
#include "core/files/capture/capture_reader.h"
#include "core/files/capture/traffic_encoder.h"
#include "core/files/paste/paste_reader.h"
#include "core/files/save_file.h"
#include "core/files/text_file.h"

namespace rtulab::cli {
namespace {

Result<ExitStatus> explainText(const std::string& bytes, bool json, const TrafficNames& names) {
    ExitStatus status = ExitStatus::Ok;
    SharedMapWatch sharedMap;
    const auto show = [&](const Record& record) {
        if (record.kind == RecordKind::Damaged || findNote(record.notes, NoteKind::NoCrc) != nullptr)
            status = ExitStatus::Failed;
        sharedMap.inspect(record, names);
        json ? print(frameJson(record, names)) : printExplanation(record, names);
    };
    return decodeText(bytes)
        .and_then([&](const DecodedText& decoded) { return readPaste(decoded.text, show); })
        .map([&] { return status; });
}

/// The records of a capture, or of one server in it, with a word on the progress of a long one.
class CaptureInput {
public:
    CaptureInput(CaptureReader reader, std::string server) : reader_(std::move(reader)), server_(std::move(server)) {}

    std::optional<CapturedRecord> next() {
        while (!reader_.ended() && !outputHasFailed()) {
            auto found = reader_.poll();
            if (const Instant now = Clock::now(); now - lastTold_ > kProgressInterval) {
                lastTold_ = now;
                tell(phrase("Read {:.0f} % of the capture.", 100 * reader_.progress()));
            }
            if (found && (server_.empty() || (found->ends && isChosen(found->ends->server)))) {
                foundAny_ = true;
                return found;
            }
        }
        return std::nullopt;
    }

    /// Call at the end.
    Result<> conclude() const {
        if (!reader_.ended())
            return {};
        for (const std::string& warning : reader_.warnings())
            tell(phrase("Warning: ") + warning);
        if (const Result<> verdict = reader_.verdict(); !verdict || foundAny_ || server_.empty())
            return verdict;
        std::vector<std::string> servers = reader_.servers();
        servers.resize(std::min(servers.size(), kMaxServersNamed));
        return fail(errors::kServerNotInCapture, inQuotes(server_),
                    servers.empty() ? phrase("no network packets") : joined(servers, ", "));
    }

    std::size_t serversSeen() const { return server_.empty() ? reader_.servers().size() : 1; }

private:
    static constexpr Duration kProgressInterval = 2s;
    static constexpr std::size_t kMaxServersNamed = 20;

    bool isChosen(const std::string& server) const {
        return server == server_ || server.starts_with(server_ + ":") || server.starts_with("[" + server_ + "]:");
    }

    CaptureReader reader_;
    std::string server_;
    Instant lastTold_ = Clock::now();
    bool foundAny_ = false;
};

Result<ExitStatus> exportCapture(CaptureInput& input, const std::string& path) {
    constexpr std::size_t kPieceSize = 1 << 16;
    TrafficEncoder encoder(TrafficEncoder::formatFor(path), {});
    auto found = input.next();
    if (const auto verdict = found ? Result<>() : input.conclude(); !verdict)
        return failureOf(verdict);
    if (!found && wouldReplace(path)) {
        tell(phrase("The capture has no frames, so {} was left as it is.", path));
        return ExitStatus::Ok;
    }
    return SaveFile::open(path).and_then([&](SaveFile file) {
        const bool hasRecords = found.has_value();
        std::string piece;
        for (; found; found = input.next()) {
            piece += encoder.encode({&found->record, 1}, "", found->line);
            if (piece.size() < kPieceSize)
                continue;
            if (!file.write(piece))
                break;
            piece.clear();
        }
        if (hasRecords)
            std::ignore = input.conclude();
        if (input.serversSeen() > 1)
            tell(phrase(
                "Warning: the export mixes the frames of {} servers, and does not name them. Choose one with --server.",
                input.serversSeen()));
        return file.write(piece).and_then([&] { return file.commit(); }).map([](const Saved&) {
            return ExitStatus::Ok;
        });
    });
}

Result<ExitStatus> printCapture(CaptureInput& input, bool json, const TrafficNames& names) {
    ExitStatus status = ExitStatus::Ok;
    std::optional<TrafficPrinter> printer;
    std::optional<LineSettings> line;
    {
        const BufferedOutput buffered;
        while (const auto found = input.next()) {
            if (!printer)
                printer.emplace(json, found->record.time).setNames(names);
            if (std::exchange(line, found->line) != found->line && line)
                tell(phrase("Recorded at {}.", line->text()));
            if (found->record.kind == RecordKind::Damaged)
                status = ExitStatus::Failed;
            printer->print(found->record, found->ends.get());
        }
    }
    return input.conclude().map([status] { return status; });
}

Result<ExitStatus> runDecode(Arguments& arguments) {
    arguments.exclude("--file", {"TEXT"});
    arguments.exclude("--export", {"--map"});
    const std::string path = arguments.text("--file", "-");
    const bool json = arguments.has("--json");
    if (!arguments.check())
        return failureOf(arguments.check());

    const auto names = loadTrafficNames(arguments);
    if (!names)
        return failureOf(names);
    const bool wantsCapture = arguments.has("--export") || arguments.has("--server") || lowered(path).ends_with(".gz");
    if (!wantsCapture && !CaptureReader::isCapture(path))
        return arguments.has("TEXT") ? explainText(arguments.text("TEXT"), json, *names)
                                     : readFile(path).and_then(
                                           [&](const std::string& bytes) { return explainText(bytes, json, *names); });
    if (isSameFile(path, arguments.text("--export")))
        return fail(errors::kExportOntoItself);
    return CaptureReader::open(path).and_then([&](CaptureReader reader) {
        CaptureInput input(std::move(reader), arguments.text("--server"));
        return arguments.has("--export") ? exportCapture(input, arguments.text("--export"))
                                         : printCapture(input, json, *names);
    });
}

} // namespace

Command decodeCommand() {
    return {"decode",
            "Explain frames copied from a log, code, a manual or a web page, or a capture",
            Options{{"TEXT", "", "The text; standard input is read if there is none", Option::Count::Any},
                    {"--file", "FILE", "Read this text file, or pcapng or pcap capture"},
                    {"--server", "HOST[:PORT]", "Of a network capture, only the frames to and from this server"},
                    {"--export", "FILE", "Write the capture as CSV if the name ends in .csv, or else as text"}} +
                trafficMapOptions(),
            {"decode 01 03 00 01 00 01 DB 85", "decode --file bus.pcapng --json"},
            runDecode};
}

} // namespace rtulab::cli
