#pragma once

#include "core/io/port_config.h"
#include "core/master/device_polling.h"
#include "core/slave/slave_definition.h"

namespace rtulab {

constexpr int kWorkspaceVersion = 1;
constexpr std::size_t kMaxWorkspaceSize = std::size_t{100} << 20U;

struct QuickRead {
    SlaveId slave{1};
    Block block = *Block::make(Table::Holding, {}, 10);
    Duration interval = 500ms;

    Request request() const { return {{slave, *readPdu(block)}}; }
    bool operator==(const QuickRead&) const = default;
};

/// All that a user has set up.
struct Workspace {
    PortConfig masterPort{};
    PortConfig slavePort{};
    PortConfig monitorPort{};
    QuickRead quickRead{};
    std::vector<PolledDevice> devices{};
    std::vector<SlaveDefinition> slaves{};

    bool operator==(const Workspace&) const = default;
};

std::string workspaceJson(const Workspace& workspace);
/// The error names the place and the cause.
Result<Workspace> parseWorkspace(std::string_view json);

Result<> saveWorkspace(const std::string& path, const Workspace& workspace);
/// Replay files are not read yet.
Result<Workspace> loadWorkspace(const std::string& path);
/// Reads the replay files of all slaves that it can, and gives the first failure.
Result<> loadReplays(Workspace& workspace, const std::string& folder);

} // namespace rtulab
