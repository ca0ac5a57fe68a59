#include "core/runtime/run_plan.h"

#include "core/base/errors.h"
#include "core/io/port_list.h"

#include <algorithm>
#include <map>

namespace rtulab {
namespace {

bool hasWork(const Bus& bus) {
    return bus.role == Role::Monitor || std::ranges::any_of(bus.devices, [&](const Device& device) {
               return device.enabled &&
                      (!device.points->empty() || (bus.role == Role::Slave && !device.emulation.isDefault()));
           });
}

} // namespace

Result<RunPlan> planRun(const Workspace& workspace) {
    std::vector<const Bus*> buses;
    buses.reserve(workspace.buses.size());
    for (const Bus& bus : workspace.buses)
        buses.push_back(&bus);
    std::ranges::stable_partition(buses, [](const Bus* bus) { return bus->role != Role::Monitor; });

    RunPlan plan;
    std::map<std::string, const Bus*> users;
    for (const Bus* bus : buses) {
        const auto* serial = std::get_if<SerialPort>(&bus->connection.endpoint);
        const std::string name = inQuotes(bus->name);
        if (!hasWork(*bus)) {
            plan.skipped.push_back(phrase("The bus {} is left out: it has no enabled device with points.", name));
        } else if (serial != nullptr && serial->name.empty()) {
            plan.skipped.push_back(phrase("The bus {} is left out: it has no port.", name));
            if (bus->role != Role::Monitor)
                plan.lackingPorts.push_back(name);
        } else if (const Bus* user =
                       serial != nullptr ? users.emplace(canonicalPort(serial->name), bus).first->second : bus;
                   user == bus) {
            plan.buses.push_back(bus->id);
        } else if (bus->role == Role::Monitor) {
            plan.skipped.push_back(phrase("The bus {} is left out: {} uses its port.", name, inQuotes(user->name)));
        } else {
            return fail(errors::kBusesSharePort, inQuotes(user->name), name, printable(serial->name));
        }
    }
    if (plan.buses.empty())
        return fail(errors::kNothingToRun,
                    plan.skipped.empty() ? phrase("The workspace has none.") : joined(plan.skipped, " "));
    return plan;
}

} // namespace rtulab
