#pragma once

#include "ui/points/points_panel.h"
#include "ui/session/context.h"
#include "ui/session/device_link.h"
#include "ui/session/page.h"
#include "ui/widgets/command_table.h"
#include "ui/widgets/layouts.h"

#include <QWidget>
#include <vector>

class QLineEdit;

namespace rtulab::ui {

class BusSession;

/// One device: its address and its points. As it stands it is the view of an overheard device; the polled and the
/// emulated one add to it.
class DevicePage : public Page {
    Q_OBJECT

public:
    QWidget* inspector() override { return points_->isVisible() ? points_->inspector() : nullptr; }
    virtual void select(const std::vector<PointId>& points) { points_->select(points); }
    /// The view of an overheard device.
    static DevicePage* overheard(const Context& context, BusSession& session, DeviceId device);

protected:
    DevicePage(const Context& context, BusSession& session, DeviceId device);

    /// `leading` are the view's own first buttons, and `more` its own items of the last button's menu.
    void assemble(std::vector<LayoutItem> leading, QWidget* content, const std::vector<Command>& more);
    DeviceLink& link() { return link_; }
    PointsPanel& points() const { return *points_; }
    /// With the values that were last seen, as constants.
    Device clone();

private:
    void showAddress();

    DeviceLink link_;
    PointsPanel* points_;
    QLineEdit* address_;
};

} // namespace rtulab::ui
