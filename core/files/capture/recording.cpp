#include "core/files/capture/recording.h"

#include <QFile>

namespace rtulab {

Recording::Recording(const std::string& path, Duration toWallClock)
    : path_(path), claim_(path, phrase("the capture being recorded")), encoder_(TrafficFormat::Pcapng, toWallClock) {}

Result<Recording> Recording::start(const std::string& path, Duration toWallClock) {
    return FileClaim::checkUnclaimed(path).and_then([&] {
        Recording recording(path, toWallClock);
        return (wouldReplace(path) ? checkSavable(path) : recording.openFile()).map([&] {
            return std::move(recording);
        });
    });
}

Result<> Recording::openFile() {
    return AppendFile::open(path_).map([this](AppendFile file) { file_ = std::move(file); });
}

Result<> Recording::write(std::span<const Record> records, const std::string& port, const LineSettings& line) {
    if (!file_ && records.empty())
        return {};
    const std::string bytes = encoder_.encode(records, port, line);
    if (file_)
        return file_->write(bytes);
    // Where no second name can be made, the user's order to replace the file still stands.
    return saveFileWithBackup(path_, bytes)
        .or_else([&](const Error&) { return saveFile(path_, bytes); })
        .and_then([this](const Saved& saved) {
            saved_ = saved;
            return openFile();
        });
}

std::string Recording::finish(Ending ending) {
    if (!file_ && !saved_.backup)
        return phrase("Nothing was recorded, so {} was left as it is.", printable(path_));
    file_.reset();
    if (ending == Ending::Good && saved_.backup && QFile::remove(QString::fromStdString(*saved_.backup)))
        saved_ = {};
    return saved_.backupText();
}

} // namespace rtulab
