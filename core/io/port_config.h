#pragma once

#include "core/framing/line_rules.h"

namespace rtulab {

/// The port name of the built-in bus that joins the pages of one window.
constexpr std::string_view kVirtualBusName = "virtual-bus";

/// Before a path: the slave creates a pseudo-terminal there.
constexpr std::string_view kVirtualPortPrefix = "virtual:";

constexpr std::string_view kTcpPrefix = "tcp://";
constexpr std::string_view kRtuOverTcpPrefix = "rtu+tcp://";

/// Who switches an RS-485 transceiver between sending and receiving.
enum class DirectionControl { Adapter, Kernel, RtsHigh, RtsLow };
constexpr Names<DirectionControl, 4> kDirectionNames{{"adapter", "kernel", "rts-high", "rts-low"}};

enum class PinLevel { Unchanged, High, Low };
constexpr Names<PinLevel, 3> kPinLevelNames{{"unchanged", "high", "low"}};

struct PortConfig {
    std::string port{};
    LineRules rules{};
    /// Wait for a lost port to return.
    bool reconnect = false;
    /// Asks a USB adapter to hand over bytes after 1 ms, not 16.
    bool lowLatency = true;
    DirectionControl direction = DirectionControl::Adapter;
    PinLevel dtr = PinLevel::Unchanged;
    PinLevel rts = PinLevel::Unchanged;
    /// For boards that reset when their port is opened.
    Duration openDelay{};

    bool isNetworked() const { return port.starts_with(kTcpPrefix) || port.starts_with(kRtuOverTcpPrefix); }
    /// The rules, with all that follows from the kind of port.
    LineRules effectiveRules() const {
        LineRules effective = rules;
        effective.networked = isNetworked();
        if (port.starts_with(kTcpPrefix))
            effective.encoding = Encoding::Tcp;
        // The built-in bus has no echo to find out about, and a port of our own making has one only if its client does.
        if (rules.echo == EchoMode::Auto && port == kVirtualBusName)
            effective.echo = EchoMode::Off;
        effective.echoUnlikely = port.starts_with(kVirtualPortPrefix);
        return effective;
    }
    bool operator==(const PortConfig&) const = default;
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

} // namespace rtulab
