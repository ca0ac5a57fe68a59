#pragma once

#include <string>
#include <vector>

namespace rtulab {

/// Each role has one colour wherever a frame is shown.
enum class FieldRole { Slave, Function, Address, Count, Data, Check, Stray };

/// A run of a frame's bytes, explained.
struct Field {
    /// Stable, for programs; the label is for people.
    std::string key{};
    std::string label{};
    FieldRole role = FieldRole::Data;
    std::size_t offset = 0;
    std::size_t size = 0;
    std::string value{};
    std::string meaning{};
    std::vector<Field> children{};
};

using Fields = std::vector<Field>;

/// For a frame in which they begin at `start`, and each of their bytes takes `width`.
inline void moveFields(Fields& fields, std::size_t start, std::size_t width = 1) {
    for (Field& field : fields) {
        field.offset = start + width * field.offset;
        field.size *= width;
        moveFields(field.children, start, width);
    }
}

} // namespace rtulab
