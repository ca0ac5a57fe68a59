#pragma once

#include "core/base/time.h"
#include "core/diagnosis/fault_kind.h"
#include "core/framing/line_rules.h"
#include "core/protocol/exception.h"

#include <optional>

namespace rtulab {

enum class Trigger { Chance, EveryNth, NextN };
constexpr Names<Trigger, 3> kTriggerNames{{"chance", "every", "next"}};

struct Fault {
    FaultKind kind = FaultKind::Silence;
    Trigger trigger = Trigger::Chance;
    double chance = 1;
    /// The N of "every Nth" and "the next N".
    int count = 1;
    /// Where set, only requests with this function, or that touch these addresses of any table, count.
    std::optional<FunctionCode> function{};
    std::optional<std::pair<Address, Address>> addresses{};
    /// Past the master's default timeout, and within its guard time.
    Duration delay = 1200ms;
    ExceptionCode exception = ExceptionCode::DeviceFailure;

    bool appliesTo(ByteView request) const;
    /// As parseFault() reads it.
    std::string text() const;
    bool operator==(const Fault&) const = default;
};

/// Reads KIND[:CHANCE][:every=N][:next=N][:function=F][:addresses=A-B][:ms=MS][:code=C].
Result<Fault> parseFault(std::string_view text);

} // namespace rtulab
