#include "ui/session/traffic_files.h"

#include "ui/session/bus_session.h"
#include "ui/session/timebase.h"
#include "ui/session/traffic_model.h"
#include "ui/widgets/controls.h"

#include <algorithm>
#include <utility>

namespace rtulab::ui {
namespace {

constexpr std::size_t kRecordsInSlice = 2000;
}

TrafficFiles::TrafficFiles(BusSession& session) : session_(session) {
    connect(&worker_, &QTimer::timeout, this, [this] { saver_ ? saveSlice() : worker_.stop(); });
    connect(&session_, &BusSession::recordsArrived, this, &TrafficFiles::addToRecording);
    connect(&session_.traffic(), &TrafficModel::cleared, this, [this] {
        if (std::exchange(saver_, std::nullopt))
            emit statusChanged(
                Tone::Warning,
                tr("The traffic was cleared before it was all saved, so %1 was not written.").arg(name_));
    });
}

TrafficFiles::~TrafficFiles() {
    if (recorder_)
        recorder_->finish(Recording::Ending::Good);
}

void TrafficFiles::addToRecording(const Traffic& traffic) {
    if (!recorder_)
        return;
    const auto written = recorder_->write(traffic.records, session_.config().portName(), traffic.line);
    recorded_ += traffic.records.size();
    if (written)
        return;
    const std::string oldFile = std::exchange(recorder_, std::nullopt)->finish(Recording::Ending::Failed);
    emit statusChanged(Tone::Bad, qs(trimmed(phrase("Recording has stopped; work on the bus goes on. {} {}",
                                                    written.error().message(), oldFile))));
}

void TrafficFiles::report(const Error& error) {
    emit statusChanged(Tone::Bad, qs(error.message()));
}

void TrafficFiles::record(const std::string& path) {
    auto writer = Recording::start(path, liveClockOffset());
    if (const auto begun =
            writer ? writer->write({}, session_.config().portName(), session_.config().effectiveRules().serialLine())
                   : failureOf(writer);
        !begun)
        return report(begun.error());
    recorder_ = std::move(*writer);
    recordingPath_ = path;
    recorded_ = 0;
}

void TrafficFiles::stopRecording() {
    session_.bus().flush();
    if (auto recorder = std::exchange(recorder_, std::nullopt))
        emit statusChanged(Tone::Good,
                           tr("Recorded %L1 frames to %2. %3")
                               .arg(recorded_)
                               .arg(qs(printable(recordingPath_)), qs(recorder->finish(Recording::Ending::Good)))
                               .trimmed());
}

void TrafficFiles::save(const std::string& path, TrafficFormat format) {
    if (session_.traffic().store().end() == 0)
        return emit statusChanged(Tone::Warning,
                                  tr("There is no traffic to save, so %1 was not written.").arg(qs(path)));
    if (saver_)
        return emit statusChanged(Tone::Warning, tr("Wait until %1 is done.").arg(name_));
    auto file = FileClaim::checkUnclaimed(path).and_then([&] { return SaveFile::open(path); });
    if (!file)
        return report(file.error());
    saver_ = Saving{std::move(*file), {format, clockOffsetOf(session_.traffic().timebase())}};
    worker_.start(0);
    name_ = qs(path);
    next_ = saved_ = 0;
    end_ = session_.traffic().store().end();
    emit statusChanged(Tone::Plain, tr("Saving %1…").arg(name_));
}

void TrafficFiles::saveSlice() {
    const RecordStore& store = session_.traffic().store();
    const std::uint64_t end = std::min(end_, store.end());
    next_ = std::max(next_, store.first());
    const std::optional<LineSettings> line = session_.traffic().lineAt(next_);
    Records records;
    while (next_ < end && records.size() < kRecordsInSlice && session_.traffic().lineAt(next_) == line)
        records.push_back(store.at(next_++));
    saved_ += static_cast<std::uint64_t>(
        std::ranges::count_if(records, [](const Record& record) { return record.kind != RecordKind::PortEvent; }));
    if (saver_->file.write(saver_->encoder.encode(records, session_.config().portName(), line)) && next_ < end)
        return;
    Saving finished = std::move(*std::exchange(saver_, std::nullopt));
    if (const auto committed = finished.file.commit(); !committed)
        return report(committed.error());

    emit statusChanged(Tone::Good, tr("Saved %L1 frames to %2").arg(saved_).arg(name_));
}

} // namespace rtulab::ui
