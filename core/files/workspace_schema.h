#pragma once

#include "core/files/json_fields.h"
#include "core/model/workspace.h"

namespace rtulab {

// The keys of a workspace file, apart from its format and version.

void writeWorkspace(JsonWriter& writer, Workspace workspace);
Workspace readWorkspace(JsonReader& reader, int version);

} // namespace rtulab
