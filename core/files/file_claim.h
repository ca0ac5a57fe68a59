#pragma once

#include "core/base/result.h"

#include <memory>
#include <vector>

namespace rtulab {

/// Marks a file as one that this program is using, for as long as any copy of the claim lives, so that no output takes
/// its place. Claims belong to the main thread.
class FileClaim {
public:
    FileClaim() = default;
    /// `use` ends the sentence "It is ...", as in "the register map".
    FileClaim(std::string path, std::string use);

    /// Fails if any claim is on that file, under whatever name.
    static Result<> checkUnclaimed(const std::string& path);

private:
    struct Entry;
    static std::vector<std::weak_ptr<const Entry>>& all();

    std::shared_ptr<const Entry> entry_;
};

/// Whether two names lead to one file, which need not exist yet.
bool isSameFile(const std::string& one, const std::string& other);

} // namespace rtulab
