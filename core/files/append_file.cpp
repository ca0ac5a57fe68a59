#include "core/files/append_file.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/system/file_controls.h"

#include <QFileInfo>

namespace rtulab {
namespace {

Failure failureOfFile(const QFile& file) {
    return writeFailure(file.fileName().toStdString(), file.errorString().toStdString());
}

} // namespace

AppendFile::AppendFile(const std::string& path) : file_(std::make_unique<QFile>(QString::fromStdString(path))) {}
AppendFile::AppendFile(AppendFile&& other) noexcept = default;
AppendFile& AppendFile::operator=(AppendFile&& other) noexcept = default;
AppendFile::~AppendFile() = default;

Result<AppendFile> AppendFile::open(const std::string& path) {
    if (path.empty())
        return fail(errors::kEmptyFileName);
    AppendFile output(path);
    if (!openAtEnd(*output.file_))
        return failureOfFile(*output.file_);
    system::markAsGrowing(output.file_->handle());
    return output;
}

Result<> AppendFile::write(std::string_view bytes) {
    const qint64 before = file_->size();
    if (writeAll(*file_, bytes))
        return {};
    const Failure cause = failureOfFile(*file_);
    if (!file_->isSequential())
        file_->resize(before);
    return cause;
}

bool isBeingAppendedTo(const std::string& path) {
    QFile file(QString::fromStdString(path));
    return QFileInfo(file).isFile() && file.open(QIODevice::ReadOnly) && system::isMarkedAsGrowing(file.handle());
}

bool openAtEnd(QFile& file) {
    // A pipe or a device has no end to seek to, and Qt would warn of that.
    const bool isStream = file.exists() && !QFileInfo(file).isFile();
    return file.open(QIODevice::Unbuffered | (isStream ? QIODevice::WriteOnly : QIODevice::Append));
}

bool writeAll(QFileDevice& file, std::string_view bytes) {
    while (!bytes.empty()) {
        const qint64 written = file.write(bytes.data(), std::ssize(bytes));
        if (written <= 0)
            return false;
        bytes.remove_prefix(static_cast<std::size_t>(written));
    }
    return true;
}

Failure writeFailure(const std::string& path, const std::string& cause) {
    return fail(errors::kFileNotWritten, printable(path), cause);
}

} // namespace rtulab
