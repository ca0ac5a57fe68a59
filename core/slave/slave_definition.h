#pragma once

#include "core/protocol/served_device.h"
#include "core/registers/point.h"
#include "core/slave/fault.h"
#include "core/slave/register_store.h"

#include <set>

namespace rtulab {

constexpr std::size_t kMaxSlaves = 255;

constexpr std::size_t kMaxFaults = 100;

/// One emulated device, as the user sets it up and a workspace stores it.
struct SlaveDefinition {
    std::string name{};
    SlaveId id{1};
    bool enabled = true;
    PointList points = share({});
    /// Registers and bits that exist without being points. Their values win over a point's.
    std::vector<BlockValues> ranges{};
    Identity identity{"RTU Lab", "Emulator", "1.0"};
    std::set<FunctionCode> unsupported{};
    /// In place of exception 02.
    bool zerosForUnmapped = false;
    std::vector<Fault> faults{};

    bool operator==(const SlaveDefinition&) const = default;
};

/// Devices may share one list of points, but each needs memory for its own values.
Result<> checkEmulationSize(const std::vector<SlaveDefinition>& devices);
/// Reads "holding:100=1,2,3".
Result<BlockValues> parseRangeSetting(std::string_view text);
/// Makes the block exist, joining it with the ranges that it touches.
void addRange(std::vector<BlockValues>& ranges, const Block& block);
void removeRange(std::vector<BlockValues>& ranges, const Block& block);
/// The same device, with these values as constants in place of whatever its points had.
SlaveDefinition cloneOf(SlaveDefinition definition, const std::vector<BlockValues>& values);
/// Its points, and a plain one for each address of its ranges that no point covers.
PointList pointsOf(const SlaveDefinition& definition);
/// The same device, starting from the values that the store holds. Generators stay as they are.
SlaveDefinition withValuesOf(SlaveDefinition definition, const RegisterStore& store);

} // namespace rtulab
