#include "core/runtime/monitor_bus.h"

#include "core/io/connection.h"
#include "core/monitor/monitor.h"
#include "core/runtime/live_values.h"

namespace rtulab {

MonitorBus::MonitorBus(const Bus& bus, const BusServices& services)
    : RunningBus(bus, services, std::make_unique<Monitor>()) {}

void MonitorBus::findBaudRate(const Report<BaudSearchStep>& report) {
    connection().post([&monitor = static_cast<Monitor&>(engine()), relay = connection().relay<BaudSearchStep>(report)] {
        monitor.findBaudRate(relay, Clock::now());
    });
}

void MonitorBus::beginCapture() {
    close();
    flush();
    setPortIgnored(true);
}

void MonitorBus::clearStatistics() {
    RunningBus::clearStatistics();
    values().clear(id());
}

void MonitorBus::handleTraffic(const Records& records) {
    values().addOverheard(id(), records);
}

} // namespace rtulab
