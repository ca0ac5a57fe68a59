#include "core/files/save_file.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/files/append_file.h"
#include "core/files/text_file.h"
#include "core/io/system/file_controls.h"

#include <QDir>
#include <QSaveFile>
#include <QTemporaryFile>

#include <filesystem>

namespace rtulab {
namespace {

// Before 6.8.2, QSaveFile::commit() overlooks a failed flush, so nothing may wait in a buffer.
constexpr auto kWriting = QIODevice::WriteOnly | QIODevice::Unbuffered;

QFileInfo infoOf(const std::string& path) {
    return QFileInfo(QString::fromStdString(path));
}

bool isStream(const std::string& path) {
    const QFileInfo file = infoOf(path);
    return (file.exists() && !file.isFile() && !file.isDir()) || system::namesOpenDescriptor(path);
}

Result<Saved> makeBackup(const std::string& path, bool mayLink) {
    std::string backup = path + ".bak";
    for (int number = 2; infoOf(backup).exists() || infoOf(backup).isSymLink(); ++number)
        backup = fmt::format("{}.{}.bak", path, number);
    const std::filesystem::path from = infoOf(path).filesystemCanonicalFilePath();
    const std::filesystem::path to = infoOf(backup).filesystemAbsoluteFilePath();
    // A hard link takes no room and no time, but not every file system has them.
    std::error_code error;
    if (mayLink)
        std::filesystem::create_hard_link(from, to, error);
    if ((mayLink && !error) || std::filesystem::copy_file(from, to, error))
        return Saved{backup};
    QFile::remove(to);
    return fail(errors::kBackupFailed, printable(path), error.message());
}

bool copyRange(QFileDevice& from, QFileDevice& to, qint64 first, qint64 end) {
    constexpr qint64 kPiece = 1 << 20;
    for (qint64 at = first; at < end; at += kPiece)
        if (!from.seek(at) || !to.seek(at) || !writeAll(to, from.read(std::min(kPiece, end - at)).toStdString()))
            return false;
    return true;
}

/// The part that needs new room on the disk goes first, so that a full disk shows while the old content is still whole.
Result<> overwrite(const std::string& path, QFileDevice& draft) {
    QFile file(QString::fromStdString(path));
    if (!file.open(QIODevice::ReadWrite | QIODevice::Unbuffered))
        return writeFailure(path, file.errorString().toStdString());
    const qint64 oldSize = file.size();
    if (copyRange(draft, file, oldSize, draft.size()) && copyRange(draft, file, 0, std::min(oldSize, draft.size())) &&
        file.resize(draft.size()))
        return {};
    const Failure cause = writeFailure(path, file.errorString().toStdString());
    file.resize(oldSize);
    return cause;
}

} // namespace

std::string Saved::backupText() const {
    return backup ? phrase("The earlier file was kept as {}.", printable(*backup)) : std::string();
}

SaveFile::SaveFile(std::string path, Method method, std::unique_ptr<QFileDevice> draft)
    : path_(std::move(path)), method_(method), draft_(std::move(draft)) {}
SaveFile::SaveFile(SaveFile&& other) noexcept = default;
SaveFile& SaveFile::operator=(SaveFile&& other) noexcept = default;
SaveFile::~SaveFile() = default;

Result<SaveFile> SaveFile::open(const std::string& path) {
    const QFileInfo file = infoOf(path);
    if (path.empty())
        return fail(errors::kEmptyFileName);
    if (file.isDir())
        return writeFailure(path, phrase("it is a folder"));
    const auto result = [&](Method method, auto draft, auto open) -> Result<SaveFile> {
        if (!open(*draft))
            return writeFailure(path, draft->errorString().toStdString());
        return SaveFile(path, method, std::move(draft));
    };
    if (isStream(path))
        return result(Method::Stream, std::make_unique<QFile>(file.filePath()), openAtEnd);
    if (isBeingAppendedTo(path))
        return writeFailure(path, phrase("a running RTU Lab is logging or recording to it"));
    // The file may be ours to write while its folder takes no new names.
    if (file.isFile() && file.isWritable() && !QFileInfo(file.canonicalPath()).isWritable())
        return result(Method::Overwrite, std::make_unique<QTemporaryFile>(),
                      [](QIODevice& draft) { return draft.open(kWriting | QIODevice::ReadOnly); });
    return result(Method::Rename, std::make_unique<QSaveFile>(file.filePath()),
                  [](QIODevice& draft) { return draft.open(kWriting); });
}

Result<> SaveFile::write(std::string_view bytes) {
    if (written_ && !writeAll(*draft_, bytes))
        written_ = writeFailure(path_, draft_->errorString().toStdString());
    return written_;
}

Result<Saved> SaveFile::commit(OldFile oldFile) {
    if (!written_)
        return failureOf(written_);
    auto saved = oldFile == OldFile::KeepAsBackup && wouldReplace(path_) ? makeBackup(path_, method_ == Method::Rename)
                                                                         : Saved{};
    const Result<> placed = saved ? putInPlace() : Result<>();
    if (placed)
        return saved;
    if (saved->backup)
        QFile::remove(QString::fromStdString(*saved->backup));
    return failureOf(placed);
}

Result<> SaveFile::putInPlace() {
    if (method_ != Method::Rename)
        return method_ == Method::Overwrite ? overwrite(path_, *draft_) : Result<>();
    if (const std::error_code error = system::syncToDisk(draft_->handle()))
        return writeFailure(path_, error.message());
    system::copyOwner(path_, draft_->handle());
    if (!static_cast<QSaveFile&>(*draft_).commit())
        return writeFailure(path_, draft_->errorString().toStdString());
    return {};
}

namespace {

Result<Saved> save(const std::string& path, std::string_view content, OldFile oldFile) {
    return SaveFile::open(path).and_then(
        [&](SaveFile file) { return file.write(content).and_then([&] { return file.commit(oldFile); }); });
}

} // namespace

Result<Saved> saveFile(const std::string& path, std::string_view content) {
    return save(path, content, OldFile::Replace);
}

Result<Saved> saveFileWithBackup(const std::string& path, std::string_view content) {
    const bool differs = wouldReplace(path) && readFile(path, content.size()) != content;
    return save(path, content, differs ? OldFile::KeepAsBackup : OldFile::Replace);
}

Result<> checkSavable(const std::string& path) {
    // Opening and closing a pipe would tell its reader that all has been written.
    return isStream(path) ? Result<>() : SaveFile::open(path).map([](const SaveFile&) {});
}

bool wouldReplace(const std::string& path) {
    return !isStream(path) && infoOf(path).isFile() && infoOf(path).size() > 0;
}

} // namespace rtulab
