#include "core/io/system/file_controls.h"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <tuple>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

namespace rtulab::system {

std::error_code syncToDisk(int descriptor) {
    // Some file systems have no such call, which is no failure of the file.
    const bool synced = fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
    return synced ? std::error_code() : std::error_code(errno, std::generic_category());
}

void copyOwner(const std::string& from, int descriptor) {
    struct stat status {};
    if (stat(from.c_str(), &status) == 0 && fchown(descriptor, status.st_uid, status.st_gid) != 0)
        std::ignore = fchown(descriptor, static_cast<uid_t>(-1), status.st_gid);
}

#ifdef F_OFD_SETLK
namespace {

/// A lock on one byte far past any end, which hinders no other program and is taken for no script's own lock.
struct flock markOf() {
    struct flock mark {};
    mark.l_type = F_WRLCK;
    mark.l_start = off_t{1} << (8 * sizeof(off_t) - 2);
    mark.l_len = 1;
    return mark;
}

} // namespace

void markAsGrowing(int descriptor) {
    struct flock mark = markOf();
    fcntl(descriptor, F_OFD_SETLK, &mark);
}

bool isMarkedAsGrowing(int descriptor) {
    struct flock mark = markOf();
    return fcntl(descriptor, F_OFD_GETLK, &mark) == 0 && mark.l_type != F_UNLCK && mark.l_start == markOf().l_start;
}
#else
void markAsGrowing(int /*descriptor*/) {}

bool isMarkedAsGrowing(int /*descriptor*/) {
    return false;
}
#endif

bool namesOpenDescriptor(const std::string& path) {
    namespace fs = std::filesystem;
    constexpr int kMaxLinks = 40;
    std::error_code error;
    fs::path step = fs::absolute(path, error);
    for (int links = 0; links < kMaxLinks && !error; ++links) {
        const fs::path folder = fs::weakly_canonical(step.parent_path(), error);
        if (folder == "/dev/fd" || (folder.native().starts_with("/proc/") && folder.filename() == "fd"))
            return true;
        step = folder / fs::read_symlink(step, error);
    }
    return false;
}

void raiseOpenFileLimit() {
    constexpr rlim_t kWanted = 8192;
    if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < kWanted) {
        limit.rlim_cur = std::min(kWanted, limit.rlim_max);
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

} // namespace rtulab::system
