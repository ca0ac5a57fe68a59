#pragma once

#include "core/io/port_config.h"

#include <optional>

namespace rtulab {

struct LinkState {
    enum class Phase { Closed, Open, Reconnecting };

    Phase phase = Phase::Closed;
    /// The port may differ from the one asked for, once an adapter has returned under a new name.
    PortConfig config{};
    /// Why it closed or is waiting; empty if the user closed it.
    std::optional<Error> error{};
    std::vector<std::string> remarks{};
    std::vector<std::string> warnings{};
    /// The settings that the open port really has.
    LineSettings line{};
    /// It has opened by itself, after being lost.
    bool returned = false;
    /// While reconnecting: why a port that is there is not being opened.
    std::string obstacle{};

    bool isOpen() const { return phase == Phase::Open; }
    bool isClosed() const { return phase == Phase::Closed; }
};

} // namespace rtulab
