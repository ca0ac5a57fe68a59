#pragma once

#include "core/model/port_config.h"

#include <optional>

namespace rtulab {

/// When a port that cannot be used is waited for.
enum class Reconnect {
    Never,
    AfterLoss,
    /// Also if it has never been open.
    Always
};

/// What the port's driver has counted since the port was opened.
struct LineErrors {
    int parity = 0;
    int framing = 0;
    int overrun = 0;

    LineErrors operator+(const LineErrors& more) const {
        return {parity + more.parity, framing + more.framing, overrun + more.overrun};
    }
    bool operator==(const LineErrors&) const = default;
};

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
    /// It has opened by itself, after being waited for.
    bool returned = false;
    /// While reconnecting: why a port that is there is not being opened.
    std::optional<Error> obstacle{};

    bool isOpen() const { return phase == Phase::Open; }
    bool isClosed() const { return phase == Phase::Closed; }
};

} // namespace rtulab
