#include "core/files/file_claim.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <QFileInfo>

#include <filesystem>

namespace rtulab {
namespace {

namespace fs = std::filesystem;

/// Follows links, also one to a file that does not exist yet.
fs::path resolved(const std::string& path) {
    constexpr int kMaxLinks = 40;
    fs::path place = QFileInfo(QString::fromStdString(path)).filesystemFilePath();
    std::error_code error;
    for (int links = 0; links < kMaxLinks && fs::is_symlink(place, error) && !fs::exists(place, error); ++links)
        place = place.parent_path() / fs::read_symlink(place, error);
    const fs::path real = fs::weakly_canonical(fs::absolute(place, error), error);
    return error ? place : real;
}

} // namespace

struct FileClaim::Entry {
    std::string path;
    std::string use;
};

FileClaim::FileClaim(std::string path, std::string use)
    : entry_(std::make_shared<const Entry>(Entry{std::move(path), std::move(use)})) {
    std::erase_if(all(), [](const auto& entry) { return entry.expired(); });
    all().push_back(entry_);
}

std::vector<std::weak_ptr<const FileClaim::Entry>>& FileClaim::all() {
    static std::vector<std::weak_ptr<const Entry>> entries;
    return entries;
}

Result<> FileClaim::checkUnclaimed(const std::string& path) {
    if (path == "/dev/null")
        return {};
    for (const auto& held : all())
        if (const auto entry = held.lock(); entry && isSameFile(entry->path, path))
            return fail(errors::kFileInUse, printable(path), entry->use);
    return {};
}

bool isSameFile(const std::string& one, const std::string& other) {
    if (one.empty() || other.empty())
        return false;
    const fs::path first = resolved(one);
    const fs::path second = resolved(other);
    std::error_code error;
    return first == second || fs::equivalent(first, second, error);
}

} // namespace rtulab
