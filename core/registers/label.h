#pragma once

#include "core/base/result.h"

#include <cstdint>
#include <memory>
#include <span>

namespace rtulab {

/// A name for one raw value, or for one bit of it.
struct Label {
    bool ofBit = false;
    std::int32_t key = 0;
    /// Lives as long as its list.
    std::string_view text{};

    bool operator==(const Label&) const = default;
};

/// A point's labels. Copies share them, so a range of thousands of points holds them once.
class Labels {
public:
    /// Reads "0=Off; 1=On; bit3=Alarm".
    static Result<Labels> parse(std::string_view text);

    std::span<const Label> items() const;
    bool empty() const { return items().empty(); }
    /// As parse() reads it.
    std::string text() const;

    bool operator==(const Labels& other) const;

private:
    struct Shared;

    std::shared_ptr<const Shared> shared_;
};

} // namespace rtulab
