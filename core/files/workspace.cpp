#include "core/files/workspace.h"

#include "core/base/parse.h"
#include "core/files/json_fields.h"
#include "core/files/maps/replay_columns.h"
#include "core/files/save_file.h"
#include "core/files/text_file.h"
#include "core/protocol/function_table.h"
#include "core/protocol/payloads.h"
#include "core/registers/generator.h"

#include "core/base/errors.h"
#include <QJsonDocument>

namespace rtulab {
namespace {

constexpr std::string_view kFormat = "rtulab-workspace";
constexpr double kMaxWaitMs = toMilliseconds(kMaxWait);
constexpr double kMaxIntervalMs = toMilliseconds(kMaxInterval);
constexpr double kHuge = std::numeric_limits<double>::max();
constexpr Names<WriteStyle, 3> kWriteStyleNames{{"fitting", "single", "multiple"}};
constexpr std::array kIdentityKeys{"vendor", "product_code", "revision", "url", "product_name", "model", "application"};

std::string functionsText(const std::set<FunctionCode>& functions) {
    Words codes;
    for (const FunctionCode function : functions)
        codes.push_back(static_cast<Word>(function));
    return valueListText(codes);
}

Result<std::set<FunctionCode>> parseFunctions(const std::string& text) {
    std::set<FunctionCode> functions;
    for (const std::string_view item : splitAny(text, ", ")) {
        const auto code = parseFunctionCode(item);
        if (!code)
            return failureOf(code);
        functions.insert(*code);
    }
    return functions;
}

std::string rangeText(const BlockValues& range) {
    return fmt::format("{}:{}={}", kTableNames[range.block.table()], number(range.block.first()),
                       valueListText(range.values));
}

/// The file's layout, for a JsonWriter or a JsonReader.
template <class Fields>
class Schema {
public:
    void workspace(Fields& fields, Workspace& workspace) {
        fields.object("master", [&](Fields& master) {
            master.object("connection", [&](Fields& inner) { port(inner, workspace.masterPort); });
            master.object("quick_read", [&](Fields& inner) { quickRead(inner, workspace.quickRead); });
            master.list("devices", workspace.devices, kMaxSlaves,
                        [&](Fields& inner, PolledDevice& each) { device(inner, each); });
        });
        fields.object("slave", [&](Fields& side) {
            side.object("connection", [&](Fields& inner) { port(inner, workspace.slavePort); });
            side.list("devices", workspace.slaves, kMaxSlaves,
                      [&](Fields& inner, SlaveDefinition& each) { slave(inner, each); });
            side.require(checkEmulationSize(workspace.slaves));
        });
        fields.object("monitor", [&](Fields& monitor) {
            monitor.object("connection", [&](Fields& inner) { port(inner, workspace.monitorPort); });
        });
    }

private:
    static void port(Fields& fields, PortConfig& config) {
        LineRules& rules = config.rules;
        fields.text("port", config.port);
        fields.number("baud", rules.line.baud, kMinBaud, kMaxBaud);
        fields.number("data_bits", rules.line.dataBits, 7, 8);
        choiceField(fields, "parity", rules.line.parity, kParityNames);
        fields.number("stop_bits", rules.line.stopBits, 1, 2);
        choiceField(fields, "mode", rules.encoding, kModeNames);
        choiceField(fields, "framing", rules.framing, kFramingNames);
        choiceField(fields, "echo", rules.echo, kEchoModeNames);
        choiceField(fields, "crc_order", rules.crcOrder, kCrcOrderNames);
        fields.number("gap_ms", rules.gap, 0, kMaxWaitMs);
        fields.number("timeout_ms", rules.timeout, 1, kMaxWaitMs);
        fields.number("guard_ms", rules.guard, 0, kMaxWaitMs);
        fields.number("retries", rules.retries, 0, kMaxRetries);
        fields.flag("read_only", rules.readOnly);
        fields.flag("low_latency", config.lowLatency);
        choiceField(fields, "direction", config.direction, kDirectionNames);
        choiceField(fields, "dtr", config.dtr, kPinLevelNames);
        choiceField(fields, "rts", config.rts, kPinLevelNames);
        fields.number("open_delay_ms", config.openDelay, 0, kMaxWaitMs);
    }

    static void quickRead(Fields& fields, QuickRead& read) {
        Table table = read.block.table();
        Address first = read.block.first();
        int count = read.block.count();
        fields.number("slave", read.slave, 0, 255);
        choiceField(fields, "table", table, kTableNames);
        fields.number("address", first, 0, kTableSize - 1);
        fields.number("count", count, 1, maxReadCount(table));
        fields.number("interval_ms", read.interval, 0, kMaxIntervalMs);
        fields.require(Block::make(table, first, count).map([&](const Block& block) { read.block = block; }));
    }

    static void point(Fields& fields, Point& point) {
        fields.text("name", point.name);
        choiceField(fields, "table", point.table, kTableNames);
        fields.number("address", point.address, 0, kTableSize - 1);
        fields.coded(
            "type", point.type, [](ValueType type) { return type.name(); }, parseValueType);
        choiceField(fields, "order", point.order, kOrderNames);
        fields.flag("writable", point.writable);
        fields.number("scale", point.scale, -kHuge, kHuge);
        fields.number("offset", point.offset, -kHuge, kHuge);
        fields.text("unit", point.unit);
        fields.number("decimals", point.decimals, 0, 15);
        fields.coded("labels", point.labels, std::mem_fn(&Labels::text), Labels::parse);
        fields.number("low", point.low, -kHuge, kHuge);
        fields.number("high", point.high, -kHuge, kHuge);
        fields.text("value", point.served);
        fields.flag("plotted", point.plotted);
        if (Fields::kReads)
            fields.require(checkPoint(point).and_then([&] { return checkServed(point); }));
    }

    /// A list that an earlier device of the file has too is stored once.
    void points(Fields& fields, PointList& list) {
        std::optional<int> earlier;
        if (const auto same = std::ranges::find(lists_, list);
            !Fields::kReads && same != lists_.end() && !list->empty())
            earlier = static_cast<int>(same - lists_.begin());
        fields.number("same_points_as", earlier, 0, static_cast<double>(lists_.size()) - 1);
        if (!earlier) {
            Points copy = *list;
            fields.list("points", copy, kMaxPoints, point);
            if (Fields::kReads)
                list = share(std::move(copy));
        } else if (!lists_.empty()) {
            list = lists_[static_cast<std::size_t>(*earlier)];
        }
        lists_.push_back(list);
    }

    void device(Fields& fields, PolledDevice& device) {
        fields.text("name", device.name);
        fields.number("slave", device.id, 0, 255);
        fields.flag("enabled", device.enabled);
        fields.number("interval_ms", device.interval, 0, kMaxIntervalMs);
        fields.number("timeout_ms", device.timeout, 1, kMaxWaitMs);
        fields.number("gap_ms", device.gap, 0, kMaxWaitMs);
        fields.number("most_registers", device.limits.maxRegisters, 1, kMaxRegistersRead);
        fields.flag("bridge_holes", device.limits.readAcrossGaps);
        choiceField(fields, "write_functions", device.writeStyle, kWriteStyleNames);
        points(fields, device.points);
    }

    void slave(Fields& fields, SlaveDefinition& slave) {
        fields.text("name", slave.name);
        fields.number("slave", slave.id, 1, 255);
        fields.require(slaves_.insert(slave.id).second ? Result<>()
                                                       : fail(errors::kSlaveAddressRepeated, number(slave.id)));
        fields.flag("enabled", slave.enabled);
        fields.flag("zeros_for_unmapped", slave.zerosForUnmapped);
        fields.coded("unsupported_functions", slave.unsupported, functionsText, parseFunctions);
        fields.object("identity", [&](Fields& inner) {
            for (std::size_t index = 0; index < kIdentityKeys.size(); ++index)
                inner.text(kIdentityKeys[index], slave.identity[index]);
        });
        fields.list("faults", slave.faults, kMaxFaults, [](Fields& inner, Fault& fault) {
            inner.coded(
                "fault", fault, [](const Fault& each) { return each.text(); }, parseFault);
        });
        fields.list(
            "ranges", slave.ranges, 2 * kTableSize,
            [](Fields& inner, BlockValues& range) { inner.coded("set", range, rangeText, parseRangeSetting); },
            BlockValues{Block(Table::Holding, {}), {0}});
        points(fields, slave.points);
    }

    std::vector<PointList> lists_;
    std::set<SlaveId> slaves_;
};

/// A parsed value takes up to 200 times the room of its text, so the size of a file does not bound its cost.
/// A workspace that we saved has at least 20 bytes to a value, and so stays within this.
Result<> checkCost(std::string_view json) {
    constexpr std::size_t kMaxValues = kMaxWorkspaceSize / 20;
    // No text comes from anything larger than a map.
    constexpr std::size_t kMaxTextSize = kMaxInputFileSize;
    std::size_t values = 0;
    for (std::size_t at = 0; at < json.size(); ++at) {
        if ((json[at] == ',' || json[at] == '[' || json[at] == '{') && ++values > kMaxValues)
            return fail(errors::kWorkspaceHasTooManyValues, kMaxValues);
        if (json[at] != '"')
            continue;
        const std::size_t start = at++;
        while (at < json.size() && json[at] != '"')
            at += json[at] == '\\' ? 2U : 1U;
        if (at - start > kMaxTextSize)
            return fail(errors::kWorkspaceTextTooLong, kMaxTextSize >> 20U);
    }
    return {};
}

Failure syntaxError(std::string_view json, const QJsonParseError& error) {
    const std::string_view before = json.substr(0, static_cast<std::size_t>(std::max(error.offset, 0)));
    return fail(errors::kJsonSyntax, std::ranges::count(before, '\n') + 1, before.size() - before.rfind('\n'),
                error.errorString().toStdString());
}

} // namespace

std::string workspaceJson(const Workspace& workspace) {
    JsonWriter writer;
    Workspace copy = workspace;
    writer.text("format", std::string(kFormat));
    writer.number("version", kWorkspaceVersion, 0, 0);
    Schema<JsonWriter>().workspace(writer, copy);
    return QJsonDocument(writer.result()).toJson().toStdString();
}

Result<Workspace> parseWorkspace(std::string_view json) {
    if (const auto bounded = checkCost(json); !bounded)
        return failureOf(bounded);
    QJsonParseError error{};
    const QJsonDocument document =
        QJsonDocument::fromJson(QByteArray::fromRawData(json.data(), std::ssize(json)), &error);
    if (document.isNull())
        return syntaxError(json, error);
    Result<> verdict;
    JsonReader reader(document.object(), "", verdict);
    std::string format;
    int version = 0;
    reader.text("format", format);
    reader.number("version", version, 1, 1e9);
    if (format != kFormat || version == 0)
        return fail(errors::kNotAWorkspace, kFormat);
    if (version > kWorkspaceVersion)
        return fail(errors::kWorkspaceTooNew, version, kWorkspaceVersion);
    Workspace workspace;
    Schema<JsonReader>().workspace(reader, workspace);
    reader.refuseUnreadKeys();
    return verdict.map([&] { return std::move(workspace); });
}

Result<> saveWorkspace(const std::string& path, const Workspace& workspace) {
    const std::string json = workspaceJson(workspace);
    if (json.size() > kMaxWorkspaceSize)
        return fail(errors::kWorkspaceTooLarge, kMaxWorkspaceSize >> 20U);
    return saveFile(path, json).map([](const Saved&) {});
}

Result<Workspace> loadWorkspace(const std::string& path) {
    return readTextFile(path, kMaxWorkspaceSize).and_then([&](const DecodedText& decoded) {
        return parseWorkspace(decoded.text).map_error([&](const Error& error) {
            return fail(errors::kWorkspaceUnusable, printable(path), error).value();
        });
    });
}

Result<> loadReplays(Workspace& workspace, const std::string& folder) {
    // Slaves that share a list go on sharing it.
    std::map<PointList, std::shared_ptr<Points>> copies;
    std::vector<Points*> lists;
    for (SlaveDefinition& slave : workspace.slaves) {
        auto& copy = copies[slave.points];
        if (!copy)
            lists.push_back((copy = std::make_shared<Points>(*slave.points)).get());
        slave.points = copy;
    }
    return loadReplays(lists, folder);
}

} // namespace rtulab
