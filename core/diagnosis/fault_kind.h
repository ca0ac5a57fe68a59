#pragma once

#include "core/base/names.h"

namespace rtulab {

/// The ways in which the emulator can misbehave on purpose. Captures store these numbers: add new ones at the end.
enum class FaultKind { Silence, Delay, BadCrc, SwapCrc, Truncate, Noise, Split, WrongSlave, WrongCount, Exception };
constexpr Names<FaultKind, 10> kFaultNames{{"silence", "delay", "bad-crc", "swap-crc", "truncate", "noise", "split",
                                            "wrong-slave", "wrong-count", "exception"}};

/// Takes any number, since a note may come from a file.
constexpr std::string_view faultName(int kind) {
    return static_cast<std::size_t>(kind) < kFaultNames.all.size() ? kFaultNames[static_cast<FaultKind>(kind)] : "?";
}

} // namespace rtulab
