#pragma once

#include "ui/points/device_page.h"
#include "ui/registers/typed_values.h"
#include "ui/session/context.h"
#include "ui/table/cell_view.h"

#include <vector>

class QShowEvent;
class QTabWidget;

namespace rtulab {
class SlaveBus;
}

namespace rtulab::ui {

class BusSession;
class MissingModel;

/// A device that we emulate: its points, its raw registers, its faults and the addresses that it lacks.
class EmulatedPage final : public DevicePage {
    Q_OBJECT

public:
    EmulatedPage(const Context& context, BusSession& session, DeviceId device);

    void select(const std::vector<PointId>& wanted) override;

protected:
    void showEvent(QShowEvent* /*event*/) override { showCounts(); }

private:
    void setValues(const TypedValues& values, EditSource source);
    void release();
    void showCounts();

    SlaveBus& bus_;
    QTabWidget* tabs_;
    MissingModel* missing_;
};

} // namespace rtulab::ui
