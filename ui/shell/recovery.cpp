#include "ui/shell/recovery.h"

#include <QDir>
#include <QUuid>

namespace rtulab::ui {
Recovery::Recovery(const std::string& folder)
    : folder_(QString::fromStdString(folder)),
      path_(QDir(folder_).filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json")), lock_(path_ + ".lock") {}

void Recovery::keep(Workspace workspace, std::function<void(const Result<>&)> done) {
    awaitWriting();
    QDir().mkpath(folder_);
    if (!lock_.isLocked())
        lock_.tryLock();
    writing_ = std::async(std::launch::async, [path = path_.toStdString(), workspace = std::move(workspace),
                                               done = std::move(done)] { done(saveWorkspace(path, workspace)); });
}

void Recovery::awaitWriting() const {
    if (writing_.valid())
        writing_.wait();
}

void Recovery::discard() {
    awaitWriting();
    QFile::remove(path_);
}

std::optional<std::string> Recovery::findOrphan() const {
    for (const QFileInfo& file : QDir(folder_).entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
        QLockFile lock(file.filePath() + ".lock");
        // Only a dead owner makes it stale, however old it is.
        lock.setStaleLockTime(0);
        if (lock.tryLock())
            return file.filePath().toStdString();
    }
    return std::nullopt;
}

void Recovery::discard(const std::string& orphan) {
    QFile::remove(QString::fromStdString(orphan));
}

} // namespace rtulab::ui
