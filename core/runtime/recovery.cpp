#include "core/runtime/recovery.h"

#include <QDir>
#include <QUuid>

namespace rtulab {
Recovery::Recovery(const std::string& folder)
    : folder_(QString::fromStdString(folder)),
      path_(QDir(folder_).filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json")), lock_(path_ + ".lock") {}

void Recovery::write(WorkspaceFile file, std::function<void(const Result<>&)> done) {
    awaitWriting();
    QDir().mkpath(folder_);
    if (!lock_.isLocked())
        lock_.tryLock();
    writing_ =
        std::async(std::launch::async, [path = path_.toStdString(), file = std::move(file), done = std::move(done)] {
            done(saveWorkspace(path, file).map([](const Saved&) {}));
        });
}

void Recovery::awaitWriting() const {
    if (writing_.valid())
        writing_.wait();
}

void Recovery::discard() {
    awaitWriting();
    QFile::remove(path_);
}

std::optional<std::string> Recovery::findAbandoned() const {
    for (const QFileInfo& file : QDir(folder_).entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
        QLockFile lock(file.filePath() + ".lock");
        // Only a dead owner makes it stale, however old it is.
        lock.setStaleLockTime(0);
        if (lock.tryLock())
            return file.filePath().toStdString();
    }
    return std::nullopt;
}

void Recovery::discard(const std::string& abandoned) {
    QFile::remove(QString::fromStdString(abandoned));
}

} // namespace rtulab
