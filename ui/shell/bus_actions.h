#pragma once

#include "ui/session/context.h"
#include "ui/session/page_id.h"

#include <QObject>
#include <QWidget>
#include <functional>

namespace rtulab::ui {

/// The commands that add, rename and remove buses and devices, and that start and stop all buses.
class BusActions final : public QObject {
    Q_OBJECT

public:
    /// `current` gives the view whose bus and device they apply to.
    BusActions(QWidget& window, const Context& context, std::function<PageId()> current);

private:
    void offerBusCommands();
    void offerDeviceCommands();
    const Bus* currentBus() const;
    void removeBus();
    void askToRemoveDevice();
    void removeDevice(const PageId& page);
    void startAll();

    QWidget& window_;
    Context context_;
    std::function<PageId()> current_;
};

} // namespace rtulab::ui
