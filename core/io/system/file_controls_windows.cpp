#include "core/io/system/file_controls.h"

namespace rtulab::system {

// QSaveFile flushes to the disk by itself as it commits.
std::error_code syncToDisk(int /*descriptor*/) {
    return {};
}

void copyOwner(const std::string& /*from*/, int /*descriptor*/) {}

// Here an open file cannot be replaced anyway.
void markAsGrowing(int /*descriptor*/) {}

bool isMarkedAsGrowing(int /*descriptor*/) {
    return false;
}

bool namesOpenDescriptor(const std::string& /*path*/) {
    return false;
}

// Handles have no such limit.
void raiseOpenFileLimit() {}

} // namespace rtulab::system
