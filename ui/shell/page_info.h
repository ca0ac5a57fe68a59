#pragma once

#include "core/model/workspace.h"
#include "ui/session/page_id.h"
#include "ui/widgets/icons.h"

#include <QString>
#include <optional>
#include <vector>

namespace rtulab::ui {

/// What the tree, the tabs and the search say of a view.
struct PageInfo {
    QString title;
    Icon icon;
    /// As in "emulating.md".
    QString manualSection;
    /// It is about a bus, so the traffic belongs beside it.
    bool usesPanels = true;
};

/// Empty if what the view would show is not in the workspace.
std::optional<PageInfo> describePage(const PageId& page, const Workspace& workspace);
/// The views of a bus's register views and devices.
std::vector<PageId> pagesOn(const Bus& bus);

// Ids last only as long as the program, so a stored view counts its bus and device by their places.
QString storedPage(const PageId& page, const Workspace& workspace);
std::optional<PageId> restoredPage(const QString& text, const Workspace& workspace);

} // namespace rtulab::ui
