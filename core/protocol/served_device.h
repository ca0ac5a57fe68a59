#pragma once

#include "core/protocol/exception.h"

namespace rtulab {

/// What the function modules need of an emulated device in order to answer for it.
class ServedDevice {
public:
    virtual ~ServedDevice() = default;

    virtual Answer<Words> serveRead(const Block& block) = 0;
    /// Changes all of the block or none of it.
    virtual Answer<void> serveWrite(const BlockValues& written) = 0;
};

} // namespace rtulab
