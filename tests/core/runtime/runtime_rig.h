#pragma once

#include "core/runtime/document.h"
#include "core/runtime/master_bus.h"
#include "core/runtime/runtime.h"
#include "core/runtime/slave_bus.h"
#include "tests/support/event_loop.h"

#include <QTemporaryDir>
#include <gmock/gmock.h>

namespace rtulab::test {

/// A document and its runtime, with masters and slaves on virtual buses.
class RuntimeRig : public testing::Test {
protected:
    RuntimeRig() {
        QObject::connect(&runtime.values(), &LiveValues::roundEnded,
                         [this](const Round& round) { ++rounds[round.device]; });
    }

    /// With one device at address 1, which has one point.
    Bus add(Role role, const std::string& wire, const std::string& served = "") {
        Bus added;
        EXPECT_TRUE(document.edit("add", [&](Workspace& workspace) {
            Bus& bus = workspace.addBus(role);
            bus.connection = {VirtualBus{wire}, {.line = {115200}, .timeout = 20s}};
            bus.devices = {{.points = share({{.name = "Level", .served = served}}), .polling = {5ms}}};
            added = bus;
        }));
        return added;
    }
    void runAll() {
        std::vector<BusId> all;
        for (const Bus& bus : document.workspace().buses)
            all.push_back(bus.id);
        runtime.run(all, Reconnect::Always);
    }
    MasterBus& master(const Bus& bus) const { return *runtime.bus<MasterBus>(bus.id); }
    SlaveBus& slave(const Bus& bus) const { return *runtime.bus<SlaveBus>(bus.id); }
    LiveValue live(const Bus& bus) { return runtime.values().value(bus.devices[0].id, bus.devices[0].points->at(0)); }
    bool comesTo(const Bus& bus, std::uint64_t value) {
        return runUntil([&] { return live(bus).usable() == Value(value); });
    }
    bool pollsAgain(const Bus& bus, int times = 3) {
        return runUntil([&, goal = rounds[bus.devices[0].id] + times] { return rounds[bus.devices[0].id] >= goal; });
    }
    std::string file(const char* name) const { return folder.filePath(name).toStdString(); }

    QTemporaryDir folder;
    std::map<DeviceId, int> rounds;
    Document document{file("recovery")};
    Runtime runtime{document};
};

} // namespace rtulab::test
