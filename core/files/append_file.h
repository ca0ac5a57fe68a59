#pragma once

#include "core/base/result.h"

#include <memory>

class QFile;
class QFileDevice;

namespace rtulab {

/// A file that grows as things happen. Each write reaches the system at once, so a kill loses nothing of it.
class AppendFile {
public:
    static Result<AppendFile> open(const std::string& path);

    AppendFile(AppendFile&& other) noexcept;
    AppendFile& operator=(AppendFile&& other) noexcept;
    ~AppendFile();

    /// Writes all of it or, as far as the system lets it, none.
    Result<> write(std::string_view bytes);

private:
    explicit AppendFile(const std::string& path);

    std::unique_ptr<QFile> file_;
};

/// An AppendFile of this or another process has it open.
bool isBeingAppendedTo(const std::string& path);
/// Opens it unbuffered, and cuts nothing off.
bool openAtEnd(QFile& file);
/// For a file that was opened unbuffered. On false, its errorString() has the cause.
bool writeAll(QFileDevice& file, std::string_view bytes);
Failure writeFailure(const std::string& path, const std::string& cause);

} // namespace rtulab
