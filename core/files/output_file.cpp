#include "core/files/output_file.h"

#include "core/base/text.h"

#include <QFile>

namespace rtulab {

OutputFile::OutputFile(const std::string& path) : file_(std::make_unique<QFile>(QString::fromStdString(path))) {}
OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

Result<OutputFile> OutputFile::open(const std::string& path, Existing existing) {
    OutputFile output(path);
    if (!output.file_->open(QIODevice::WriteOnly | QIODevice::Unbuffered |
                            (existing == Existing::Append ? QIODevice::Append : QIODevice::Truncate)))
        return output.trouble();
    return output;
}

Result<> OutputFile::write(std::string_view bytes) {
    const qint64 before = file_->pos();
    for (qint64 written = 0; !bytes.empty(); bytes.remove_prefix(static_cast<std::size_t>(written))) {
        written = file_->write(bytes.data(), std::ssize(bytes));
        if (written <= 0) {
            const Failure cause = trouble();
            file_->resize(before);
            return cause;
        }
    }
    return {};
}

Failure OutputFile::trouble() const {
    return failure(ErrorKind::FileUnusable, "{} cannot be written: {}.", printable(file_->fileName().toStdString()),
                   file_->errorString().toStdString());
}

} // namespace rtulab
