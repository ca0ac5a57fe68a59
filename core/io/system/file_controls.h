#pragma once

#include <string>
#include <system_error>

namespace rtulab::system {

// What QFile does not offer.

/// Waits until the file is on the disk. Quotas and network drives may report a failure only now.
std::error_code syncToDisk(int descriptor);
/// Gives the open file the owner and group of the named one, as far as this process may.
void copyOwner(const std::string& from, int descriptor);
/// Until it is closed, the open file shows to other processes as one that RTU Lab is adding to.
void markAsGrowing(int descriptor);
/// Whether any other opening of the file has that mark, where the system tells.
bool isMarkedAsGrowing(int descriptor);
/// A name such as /dev/stdout, which stands for something that is already open.
bool namesOpenDescriptor(const std::string& path);
/// Each bus takes about five descriptors, and the usual limit is lower than all buses need.
void raiseOpenFileLimit();

} // namespace rtulab::system
