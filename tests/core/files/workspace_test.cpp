#include "core/files/json_object.h"
#include "core/files/profiles.h"
#include "core/files/text_file.h"
#include "core/files/workspace_file.h"
#include "tests/support/frames.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QTemporaryDir>
#include <gmock/gmock.h>

namespace rtulab::test {
using testing::HasSubstr;

namespace {

QJsonObject objectOf(const std::string& json) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(json)).object();
}

/// Each key and item of `part` is in `whole`, with the same value. A quick read has become the first register view.
void expectWithin(const QJsonValue& part, const QJsonValue& whole, const std::string& place) {
    if (part.isObject()) {
        for (const QString& key : part.toObject().keys())
            expectWithin(part[key], key == "quick_read" ? whole["register_views"][0] : whole[key],
                         place + "." + key.toStdString());
    } else if (part.isArray()) {
        ASSERT_EQ(part.toArray().size(), whole.toArray().size()) << place;
        for (qsizetype index = 0; index < part.toArray().size(); ++index)
            expectWithin(part[index], whole[index], fmt::format("{}[{}]", place, index));
    } else {
        EXPECT_TRUE(part == whole) << place;
    }
}

std::string withBuses(std::string_view buses) {
    return fmt::format(R"({{"format": "rtulab-workspace", "version": 2, "buses": [{}]}})", buses);
}

} // namespace

TEST(Workspace, Version1BecomesThreeBusesAndLosesNoKey) {
    for (const char* name : {"/workspace-v1.rtulab", "/recovery-v1.json"}) {
        const std::string old = readFile(RTULAB_FIXTURES + std::string(name)).value();
        const QJsonArray buses = objectOf(workspaceJson(parseWorkspace(old).value()))["buses"].toArray();
        ASSERT_EQ(buses.size(), 3);
        for (const QJsonValue bus : buses)
            expectWithin(objectOf(old).value(bus["role"].toString()), bus, bus["name"].toString().toStdString());
    }
}

TEST(Workspace, Version1MeansWhatItMeant) {
    const Workspace workspace = loadWorkspace(RTULAB_FIXTURES "/workspace-v1.rtulab").value().workspace;
    const Bus& master = workspace.buses.at(0);
    EXPECT_EQ(master.connection.rules.line.text(), "9600 8N2");
    EXPECT_EQ(master.connection.rules.gap, 2500us);
    EXPECT_EQ(master.connection.direction, DirectionControl::RtsHigh);
    EXPECT_EQ(master.registerViews.at(0).block.text(), "input registers 5 to 7");
    const Device& meter = master.devices.at(0);
    EXPECT_EQ(meter.polling.limits, (ReadLimits{40, true}));
    EXPECT_EQ(shownWithUnit(meter.points->at(0), *readPoint(meter.points->at(0), Words{0, 0x4366})), "460.0 V");
    EXPECT_TRUE(workspace.buses.at(1).connection.endpoint == Endpoint(VirtualPort{"/tmp/meter"}));
    const Device& slave = workspace.buses.at(1).devices.at(0);
    EXPECT_EQ(slave.points, meter.points);
    EXPECT_EQ(slave.emulation.faults.at(0).delay, 50ms);
    EXPECT_EQ(slave.emulation.ranges.at(0).values, (Words{1, 0, 1}));
    EXPECT_EQ(slave.emulation.identity[6], "App");
}

TEST(Workspace, Version2LosesNoKey) {
    const std::string text = readFile(RTULAB_FIXTURES "/workspace-v2.rtulab").value();
    expectWithin(objectOf(text), objectOf(workspaceJson(parseWorkspace(text).value())), "");
}

TEST(Workspace, EveryKeyOfABusMayBeLeftOut) {
    const auto buses =
        parseWorkspace(withBuses(R"({}, {"devices": [{}, {}]}, {"role": "slave"})")).value().workspace.buses;
    EXPECT_EQ(buses.at(1).name, "Master 2");
    EXPECT_EQ(buses.at(2).name, "Slave");
    EXPECT_NE(buses.at(0).id, buses.at(1).id);
    EXPECT_NE(buses.at(1).devices.at(0).id, buses.at(1).devices.at(1).id);
}

TEST(Workspace, TheKeysOfAnotherRoleAreKept) {
    const std::string text =
        withBuses(R"({"role": "monitor", "devices": [{"interval_ms": 5, "zeros_for_unmapped": true}]})");
    expectWithin(objectOf(text), objectOf(workspaceJson(parseWorkspace(text).value())), "");
}

TEST(Workspace, SavingOverVersion1KeepsACopyOnce) {
    const QTemporaryDir folder;
    const std::string path = folder.filePath("site.rtulab").toStdString();
    const std::string old = readFile(RTULAB_FIXTURES "/workspace-v1.rtulab").value();
    ASSERT_TRUE(saveFile(path, old));
    WorkspaceFile file = loadWorkspace(path).value();
    file.workspace.buses[0].name = R"("version": 1,)";
    EXPECT_EQ(saveWorkspace(path, file)->backup, path + ".bak");
    EXPECT_EQ(readFile(path + ".bak").value(), old);
    file.workspace.buses[0].name = "Other";
    EXPECT_EQ(saveWorkspace(path, file)->backup, std::nullopt);
}

TEST(Workspace, DamageIsRefusedWithItsPlaceAndCause) {
    const std::string good = workspaceJson({demoWorkspace()});
    const auto with = [&](std::string_view from, std::string_view to) {
        return refusal(parseWorkspace(std::string(good).replace(good.find(from), from.size(), to)));
    };
    EXPECT_THAT(with("\"address\": 2", "\"address\": 70000"),
                HasSubstr("At buses[0].devices[0].points[2].address: It must be a whole number from 0 to 65535"));
    EXPECT_THAT(with("\"i16\"", "\"i17\""), HasSubstr("points[0].type"));
    EXPECT_THAT(with("\"baud\": 19200", "\"baud\": \"fast\""), HasSubstr("connection.baud: It must be a number"));
    EXPECT_THAT(with("\"unit\"", "\"unti\""), HasSubstr("unti: Unknown key"));
    EXPECT_THAT(with("\"version\": 2", "\"version\": 3"), HasSubstr("newer"));
    EXPECT_THAT(with("\"monitor\"", "\"sniffer\""), HasSubstr("At buses[2].role: It must be one of master, slave"));
    EXPECT_THAT(with("\"Monitor\"", "\"Slave\""), HasSubstr("At buses[2]: Another bus already has the name"));
    EXPECT_THAT(refusal(parseWorkspace(withBuses(R"({"role": "slave", "devices": [{}, {}]})"))),
                HasSubstr("already has the address 1"));
    EXPECT_THAT(refusal(parseWorkspace(withBuses(R"({"devices": [{"log": {}}]})"))), HasSubstr("log: A log needs"));
    EXPECT_THAT(refusal(parseWorkspace(withBuses(joined(std::vector<std::string>(257, "{}"), ",")))),
                HasSubstr("more than 256"));
    EXPECT_THAT(refusal(parseWorkspace("{\n\"a\": ?}")), HasSubstr("line 2"));
    EXPECT_THAT(refusal(parseWorkspace("{}")), HasSubstr("not a workspace"));
}

TEST(Endpoint, EachKindIsReadFromItsTextAndGivesItBack) {
    const std::vector<std::pair<std::string, Endpoint>> cases{{"", SerialPort{}},
                                                              {"COM3", SerialPort{"COM3"}},
                                                              {"virtual-buses", SerialPort{"virtual-buses"}},
                                                              {"virtual:/tmp/a", VirtualPort{"/tmp/a"}},
                                                              {"virtual-bus", VirtualBus{}},
                                                              {"virtual-bus:b", VirtualBus{"b"}},
                                                              {"tcp://host:no-number", ModbusTcp{"host:no-number"}},
                                                              {"rtu+tcp://[::1]:4001", RtuOverTcp{"[::1]:4001"}}};
    for (const auto& [text, endpoint] : cases) {
        EXPECT_TRUE(parseEndpoint(text) == endpoint) << text;
        EXPECT_EQ(endpointText(endpoint), text);
    }
}

TEST(JsonObject, KeepsIntegersExactAndTextHarmless) {
    EXPECT_EQ(JsonObject::of(std::uint64_t{18446744073709551615U}), "18446744073709551615");
    EXPECT_EQ(JsonObject::of(std::nan("")), "null");
    EXPECT_EQ(JsonObject::quoted("\"\x1B\xB0"), "\"\\\"\\u001b°\"");
}

} // namespace rtulab::test
