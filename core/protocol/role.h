#pragma once

#include "core/base/names.h"

namespace rtulab {

enum class Role { Master, Slave, Monitor };
constexpr Names<Role, 3> kBusRoleNames{{"master", "slave", "monitor"}};

} // namespace rtulab
