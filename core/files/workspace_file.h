#pragma once

#include "core/files/save_file.h"
#include "core/model/workspace.h"

namespace rtulab {

constexpr int kWorkspaceVersion = 2;
constexpr std::size_t kMaxWorkspaceSize = std::size_t{100} << 20U;

struct WorkspaceFile {
    Workspace workspace{};
    /// In a recovery file: the file that this is an unsaved copy of, if the workspace had one.
    std::string unsavedCopyOf{};
};

std::string workspaceJson(const WorkspaceFile& file);
/// Reads any version up to the present one. The error names the place and the cause.
Result<WorkspaceFile> parseWorkspace(std::string_view json);

/// A workspace of another version that is in the way is always kept as a backup, since the release that wrote it cannot
/// open the new file.
Result<Saved> saveWorkspace(const std::string& path, const WorkspaceFile& file, OldFile oldFile = OldFile::Replace);
/// Replay files are not read yet.
Result<WorkspaceFile> loadWorkspace(const std::string& path);
/// Reads the replay files of all emulated devices that it can, and gives the first failure.
Result<> loadReplays(Workspace& workspace, const std::string& folder);

} // namespace rtulab
