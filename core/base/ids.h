#pragma once

#include <atomic>

namespace rtulab {

/// Not std::uint64_t, for which Qt 6.4 cannot make the type of a signal's argument.
using IdNumber = unsigned long long;

// An id names one thing for as long as the program runs, whatever becomes of its name, address or place in a list.
// Files do not store ids.
enum class BusId : IdNumber {};
enum class DeviceId : IdNumber {};
enum class PointId : IdNumber {};
enum class JobId : IdNumber {};

/// Never 0, and safe in any thread.
template <class Id>
Id newId() {
    static std::atomic<IdNumber> last = 0;
    return Id{++last};
}

} // namespace rtulab
