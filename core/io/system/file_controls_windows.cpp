#include "core/io/system/file_controls.h"

#include <cerrno>

#include <io.h>

namespace rtulab::system {

std::error_code syncToDisk(int descriptor) {
    return _commit(descriptor) == 0 ? std::error_code() : std::error_code(errno, std::generic_category());
}

void copyOwner(const std::string& /*from*/, int /*descriptor*/) {}

bool namesOpenDescriptor(const std::string& /*path*/) {
    return false;
}

} // namespace rtulab::system
