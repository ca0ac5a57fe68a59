#pragma once

#include "ui/session/context.h"
#include "ui/session/page_id.h"

namespace rtulab::ui {

class Page;

/// For an id that describePage() knows.
Page* makePage(const Context& context, const PageId& id);

} // namespace rtulab::ui
