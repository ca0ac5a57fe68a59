#include "ui/capture/capture_loader.h"

#include "core/files/paste/paste_reader.h"
#include "core/files/text_file.h"
#include "core/runtime/monitor_bus.h"
#include "ui/session/bus_session.h"
#include "ui/session/timebase.h"
#include "ui/widgets/controls.h"

#include <span>
#include <utility>

namespace rtulab::ui {
namespace {

constexpr std::size_t kRecordsInCaptureSlice = 1000;

Result<Records> readLog(const std::string& path) {
    Records records;
    return readTextFile(path)
        .and_then([&](const DecodedText& decoded) {
            return readPaste(decoded.text, [&](Record record) {
                record.time = numberedTime(std::ssize(records) + 1);
                record.replyTime.reset();
                records.push_back(std::move(record));
            });
        })
        .map([&] { return std::move(records); });
}

} // namespace

CaptureLoader::CaptureLoader(BusSession& session, std::string path)
    : session_(session), bus_(dynamic_cast<MonitorBus&>(session.bus())), path_(std::move(path)),
      claim_(path_, phrase("a capture that is open")) {
    connect(&worker_, &QTimer::timeout, this, [this] { reader_ ? readCaptureSlice() : readTextSlice(); });
}

void CaptureLoader::load(const std::string& server) {
    bus_.beginCapture();
    session_.traffic().clear();
    server_ = server;
    emit statusChanged(Tone::Plain, tr("Opening %1…").arg(qs(printable(path_))));
    if (session_.traffic().timebase() == Timebase::Numbered) {
        parsing_ = std::async(std::launch::async, readLog, path_);
        return worker_.start(10ms);
    }
    auto reader = CaptureReader::open(path_);
    if (!reader)
        return stop(reader.error());
    reader_ = std::move(*reader);
    worker_.start(0);
}

void CaptureLoader::stop(const Error& error) {
    worker_.stop();
    emit statusChanged(Tone::Bad, qs(error.message()));
    reader_.reset();
}

void CaptureLoader::readCaptureSlice() {
    Records records;
    const auto showRecords = [&] {
        if (!records.empty())
            bus_.addCaptured(std::exchange(records, {}), line_);
    };
    for (std::size_t count = 0; count < kRecordsInCaptureSlice; ++count) {
        auto found = reader_->poll();
        if (!found)
            break;
        if (found->ends && server_.empty())
            server_ = found->ends->server;
        if (found->ends && found->ends->server != server_)
            continue;
        if (found->line != line_)
            showRecords();
        line_ = found->line;
        records.push_back(std::move(found->record));
    }
    showRecords();
    if (reader_->ended())
        return finishCapture();
    emit statusChanged(
        Tone::Plain,
        tr("Opening %1… %2 %").arg(qs(printable(path_)), QString::number(qRound(100 * reader_->progress()))));
}

void CaptureLoader::finishCapture() {
    if (const Result<> verdict = reader_->verdict(); !verdict)
        return stop(verdict.error());
    QStringList servers;
    for (const std::string& server : reader_->servers())
        servers << qs(server);
    const QString name = qs(printable(path_));
    const std::uint64_t dropped = session_.traffic().dropped();
    const QString shown = servers.size() > 1 ? tr("Showing one of the %L1 servers in %2.").arg(servers.size()).arg(name)
                          : !servers.empty() ? tr("Showing %1, with the server %2.").arg(name, servers[0])
                          : line_            ? tr("Showing %1, recorded at %2.").arg(name, qs(line_->text()))
                                             : tr("Showing %1.").arg(name);
    const QString warnings =
        (paragraphs(reader_->warnings()) +
         (dropped > 0 ? tr(" The first %L1 frames are left out of the table; rtulab-cli decode shows all.").arg(dropped)
                      : QString()))
            .trimmed();
    worker_.stop();
    reader_.reset();
    emit statusChanged(warnings.isEmpty() ? Tone::Plain : Tone::Warning, (shown + ' ' + warnings).trimmed());
    emit serversFound(servers, qs(server_));
}

void CaptureLoader::readTextSlice() {
    if (parsing_.valid()) {
        if (parsing_.wait_for(0s) != std::future_status::ready)
            return;
        Result<Records> records = parsing_.get();
        if (!records)
            return stop(records.error());
        parsed_ = std::move(*records);
        worker_.start(0);
    }
    const auto slice = std::span(parsed_).subspan(next_, std::min(kRecordsInCaptureSlice, parsed_.size() - next_));
    bus_.addCaptured({slice.begin(), slice.end()}, std::nullopt);
    next_ += slice.size();
    if (next_ < parsed_.size())
        return;
    worker_.stop();
    parsed_ = {};
    emit statusChanged(
        Tone::Plain,
        tr("Showing the %L1 frames found in %2. They are numbered, since a text gives no times to rely on.")
            .arg(next_)
            .arg(qs(printable(path_))));
}

} // namespace rtulab::ui
