#pragma once

#include "core/files/file_claim.h"
#include "core/files/workspace_file.h"

#include <QDateTime>
#include <QObject>
#include <QTimer>

#include <deque>
#include <functional>

namespace rtulab {

class Recovery;

/// The one owner of the workspace.
///
/// - Every change is a named edit. An edit is made on a copy and checked whole, so a refused one changes nothing.
/// - changed() follows each change of workspace(), at once. The runtime is made before any view, so its buses have
///   followed a change by the time that a view hears of it. References into workspace() last until the next change.
/// - Each edit can be undone, for up to kMaxUndoSteps steps. Ids stay the same through undo and redo.
/// - It is modified while it differs from what was last opened or saved, however it came to be so. With no file,
///   connections do not count, and nor does a workspace with no device and at most one register view on each bus, since
///   the window remembers those anyway.
/// - While it is modified, a recovery file follows it within a second, if there is a folder for that.
///
/// It lives in the main thread.
class Document final : public QObject {
    Q_OBJECT
public:
    static constexpr std::size_t kMaxUndoSteps = 200;

    enum class Change { Edit, UndoOrRedo, Replacement };
    /// Typing makes many edits, which should be undone as one.
    enum class Merge { No, WithSameEdit };

    explicit Document(const std::optional<std::string>& recoveryFolder = std::nullopt);
    ~Document() override;

    const Workspace& workspace() const { return workspace_; }
    /// Absolute; empty until it has been saved.
    const std::string& path() const { return path_; }
    bool isModified() const;

    /// `name` completes "Undo ...", as in "adding a device". An edit that changes nothing is not recorded.
    Result<> edit(const std::string& name, const std::function<void(Workspace&)>& change, Merge merge = Merge::No);
    Result<> editBus(BusId id, const std::string& name, const std::function<void(Bus&)>& change,
                     Merge merge = Merge::No);
    Result<> editDevice(DeviceId id, const std::string& name, const std::function<void(Device&)>& change,
                        Merge merge = Merge::No);

    /// Empty if there is nothing to undo, or to redo.
    std::optional<std::string> undoName() const;
    std::optional<std::string> redoName() const;
    void undo();
    void redo();

    /// Starts again with this, which counts as unmodified and must have passed checkWorkspace().
    void reset(Workspace workspace, const std::string& path = {});
    /// After a failure the document is as it was. A replay file that cannot be read is only a problem().
    Result<> open(const std::string& path);
    /// A file that another program has changed since it was opened is kept as a backup.
    Result<Saved> save(const std::string& path);
    /// The user has chosen not to save: it counts as unmodified, and its recovery file goes.
    void discardChanges();

    /// The recovery file of a program that was stopped with unsaved work.
    std::optional<std::string> findRecoveryFile() const;
    /// Opens that work under the name that it had, as modified.
    Result<> recover(const std::string& recoveryFile);
    static void discardRecoveryFile(const std::string& recoveryFile);
    /// For a change of the live values that no edit made: the recovery file, if there is one, follows within that time.
    void scheduleRecoveryFile(Duration delay);
    /// Now, and not within a second.
    void writeRecoveryFile();

    // The runtime lends these two.
    /// Adds to an edit what must follow from it, so that both are one step.
    std::function<void(Workspace&)> completeEdit = [](Workspace&) {};
    /// Gives a file the values that emulated devices hold at the moment.
    std::function<void(Workspace&)> addLiveValues = [](Workspace&) {};

signals:
    void changed(rtulab::Document::Change change);
    /// Its path, its modified mark or its undo steps may be different.
    void stateChanged();
    /// Something failed that no caller is waiting for.
    void problem(const rtulab::Error& error);

private:
    /// Buses that an edit left alone are shared between snapshots.
    using Snapshot = std::vector<std::shared_ptr<const Bus>>;
    struct Step {
        std::string name;
        Snapshot other;
    };

    Snapshot takeSnapshot() const;
    void exchangeStep(std::deque<Step>& from, std::deque<Step>& to);
    void announce(Change change);
    void setPath(const std::string& path);
    WorkspaceFile withLiveValues() const;
    Result<> load(const std::string& from, bool isRecoveryFile);

    Workspace workspace_;
    Snapshot present_;
    /// Empty after a recovery, since no state is then known to be in the file.
    std::optional<Snapshot> saved_{std::in_place};
    std::deque<Step> undoSteps_;
    std::deque<Step> redoSteps_;
    bool mayMerge_ = false;
    std::string path_;
    /// When the file was last changed, as far as we know.
    QDateTime fileTime_;
    FileClaim claim_;
    QTimer recoveryTimer_;
    std::unique_ptr<Recovery> recovery_;
};

} // namespace rtulab
