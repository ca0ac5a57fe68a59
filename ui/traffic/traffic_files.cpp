#include "ui/traffic/traffic_files.h"

#include "core/files/wall_clock.h"
#include "ui/connection/bus_session.h"
#include "ui/widgets/controls.h"

namespace rtulab::ui {
namespace {
constexpr std::size_t kRecordsInSlice = 2000;
}

TrafficFiles::TrafficFiles(BusSession& session) : session_(session) {
    connect(&worker_, &QTimer::timeout, this, [this] {
        saver_ ? saveSlice() : reader_ ? openSlice() : worker_.stop();
    });
    connect(&session_, &BusSession::recordsArrived, this, [this](const Traffic& traffic) {
        if (!recorder_ || reader_)
            return;
        const auto written = recorder_->write(traffic.records, session_.config().portName(), traffic.line);
        if (!written) {
            const std::string oldFile = std::exchange(recorder_, std::nullopt)->finish(Recording::Ending::Failed);
            emit statusChanged(Tone::Plain, {});
            emit recordingFailed(qs(trimmed(
                phrase("Recording has stopped; work on the bus goes on. {} {}", written.error().message(), oldFile))));
        } else if (unsavedRows() == traffic.records.size()) {
            inFileUpTo_ = session_.traffic().store().end();
        }
    });
    connect(&session_.traffic(), &TrafficModel::cleared, this, [this] {
        inFileUpTo_ = 0;
        shownCapture_ = {};
        if (std::exchange(saver_, std::nullopt))
            emit statusChanged(
                Tone::Warning,
                tr("The traffic was cleared before it was all saved, so %1 was not written.").arg(name_));
        else if (!recorder_)
            emit statusChanged(Tone::Plain, {});
    });
}

TrafficFiles::~TrafficFiles() {
    if (recorder_)
        recorder_->finish(Recording::Ending::Good);
}

std::uint64_t TrafficFiles::unsavedRows() const {
    const RecordStore& store = session_.traffic().store();
    return session_.showsCapture() ? 0 : store.end() - std::max(store.first(), inFileUpTo_);
}

void TrafficFiles::report(const Error& error) {
    emit statusChanged(Tone::Bad, qs(error.message()));
}

void TrafficFiles::record(const std::string& path) {
    auto writer = Recording::start(path, liveClockOffset());
    if (const auto begun =
            writer ? writer->write({}, session_.config().portName(), session_.config().rules.line) : failureOf(writer);
        !begun)
        return report(begun.error());
    recorder_ = std::move(*writer);
    emit statusChanged(Tone::Plain, tr("● Recording to %1").arg(qs(path)));
}

void TrafficFiles::stopRecording() {
    session_.bus().flush();
    if (auto recorder = std::exchange(recorder_, std::nullopt))
        emit statusChanged(Tone::Plain, qs(recorder->finish(Recording::Ending::Good)));
}

bool TrafficFiles::beginWork() {
    if (saver_ || reader_) {
        emit statusChanged(Tone::Warning, tr("Wait until %1 is done.").arg(name_));
        return false;
    }
    worker_.start(0);
    return true;
}

void TrafficFiles::save(const std::string& path, TrafficFormat format, std::function<void()> saved) {
    if (session_.traffic().store().end() == 0)
        return emit statusChanged(Tone::Warning,
                                  tr("There is no traffic to save, so %1 was not written.").arg(qs(path)));
    if (!beginWork())
        return;
    auto file = FileClaim::checkUnclaimed(path).and_then([&] { return SaveFile::open(path); });
    if (!file)
        return report(file.error());
    saver_ = Saving{std::move(*file), {format, session_.toWallClock()}, std::move(saved)};
    name_ = qs(path);
    next_ = saved_ = 0;
    end_ = session_.traffic().store().end();
    emit statusChanged(Tone::Plain, tr("Saving %1…").arg(name_));
}

void TrafficFiles::saveSlice() {
    const RecordStore& store = session_.traffic().store();
    const std::uint64_t end = std::min(end_, store.end());
    next_ = std::max(next_, store.first());
    const LineSettings line = session_.traffic().lineAt(next_);
    Records records;
    while (next_ < end && records.size() < kRecordsInSlice && session_.traffic().lineAt(next_) == line)
        records.push_back(store.at(next_++));
    saved_ += records.size();
    if (saver_->file.write(saver_->encoder.encode(records, session_.config().portName(), line)) && next_ < end)
        return;
    Saving finished = std::move(*std::exchange(saver_, std::nullopt));
    if (const auto committed = finished.file.commit(); !committed)
        return report(committed.error());
    inFileUpTo_ = std::max(inFileUpTo_, end);
    emit statusChanged(Tone::Good, tr("Saved %L1 rows to %2").arg(saved_).arg(name_));
    finished.done();
}

void TrafficFiles::open(const std::string& path) {
    auto reader = CaptureReader::open(path);
    if (!reader)
        return report(reader.error());
    if (!beginWork())
        return;
    session_.beginCapture();
    shownCapture_ = {path, phrase("the capture that is open")};
    reader_ = std::move(*reader);
    name_ = qs(path);
    emit statusChanged(Tone::Plain, tr("Opening %1…").arg(name_));
}

void TrafficFiles::openSlice() {
    for (std::size_t count = 0; count < kRecordsInSlice && session_.showsCapture();) {
        Records records;
        const std::optional<LineSettings> line = reader_->line();
        std::optional<Record> record;
        while ((record = reader_->next()) && reader_->line() == line && ++count < kRecordsInSlice)
            records.push_back(*record);
        session_.addCaptured(records, line.value_or(LineSettings()));
        if (record) {
            session_.addCaptured({*record}, reader_->line().value_or(LineSettings()));
            ++count;
            continue;
        }
        const QString settings = reader_->line() ? tr(", recorded at %1").arg(qs(reader_->line()->text())) : QString();
        emit statusChanged(
            reader_->warnings().empty() ? Tone::Plain : Tone::Warning,
            (tr("Showing %1%2.").arg(name_, settings) + ' ' + paragraphs(reader_->warnings())).trimmed());
        return reader_.reset();
    }
    if (!session_.showsCapture())
        reader_.reset();
}

} // namespace rtulab::ui
