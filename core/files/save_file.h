#pragma once

#include "core/base/result.h"

#include <memory>
#include <optional>

class QFileDevice;

namespace rtulab {

/// What becomes of a file that is already there.
enum class OldFile { Replace, KeepAsBackup };

struct Saved {
    /// The name under which the old file was kept, if it was.
    std::optional<std::string> backup{};

    /// A sentence that says so, or nothing.
    std::string backupText() const;
};

/// Every save and export goes through this. The file changes only in commit(), and then wholly: after a failure, a kill
/// or no commit at all it is as it was. A symbolic link stays one. A pipe or a device is simply written to.
class SaveFile {
public:
    static Result<SaveFile> open(const std::string& path);

    SaveFile(SaveFile&& other) noexcept;
    SaveFile& operator=(SaveFile&& other) noexcept;
    ~SaveFile();

    /// After one failure, commit() fails too.
    Result<> write(std::string_view bytes);
    Result<Saved> commit(OldFile oldFile = OldFile::Replace);

private:
    enum class Method { Rename, Overwrite, Stream };

    SaveFile(std::string path, Method method, std::unique_ptr<QFileDevice> draft);
    Result<> putInPlace();

    std::string path_;
    Method method_;
    std::unique_ptr<QFileDevice> draft_;
    Result<> written_;
};

Result<Saved> saveFile(const std::string& path, std::string_view content);
/// An old file with the same content needs no backup, and gets none.
Result<Saved> saveFileWithBackup(const std::string& path, std::string_view content);
/// Changes nothing. It lets a long run fail at its start and not at its end.
Result<> checkSavable(const std::string& path);
/// There is an ordinary file with something in it, which saving would replace.
bool wouldReplace(const std::string& path);

} // namespace rtulab
