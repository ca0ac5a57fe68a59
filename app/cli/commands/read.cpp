#include "core/protocol/functions/read.h"
#include "app/cli/commands/read_map.h"
#include "app/cli/line_options.h"
#include "app/cli/output.h"
#include "app/cli/reports.h"
#include "app/cli/session.h"
#include "app/cli/target_options.h"
#include "core/base/errors.h"
#include "core/master/polling.h"
#include "core/registers/interpretation.h"

namespace rtulab::cli {
namespace {

Schedule readSchedule(Arguments& arguments) {
    const int rounds = arguments.integer("--repeat", 1, 0, 2'000'000'000);
    return {arguments.milliseconds("--interval", 0ms, kMaxInterval).value_or(1s),
            rounds != 0 ? std::optional(rounds) : std::nullopt};
}

/// Prints one poll, and says whether each value in it could be read as its type.
bool printPoll(const Outcome& outcome, Point point, bool json) {
    JsonObject object = outcomeJson(outcome);
    Rows rows{{"Address", "Reference", "Hex", "Value"}};
    std::vector<std::string> jsons;
    bool readable = true;
    const auto values = outcome.values();
    for (int index = 0; values && index < values->block.count(); index += point.type.registers()) {
        point.address = values->block.at(index);
        const WordView words = values->part(point.block());
        const auto value = readPoint(point, words);
        if (!value)
            tell(phrase("Address {}: {}", number(point.address), value.error().message()));
        readable = readable && value;
        if (json)
            jsons.push_back(value ? JsonObject::of(*value) : "null");
        else
            rows.push_back({std::to_string(number(point.address)), referenceText(point.table, point.address),
                            toHex(packWords(words)), value ? shownText(point, *value) : "?",
                            orderHint(point, words).value_or("")});
    }
    if (json)
        print(values ? object.array("values", jsons) : object);
    else if (values)
        printTable(rows);
    if (!json)
        tellAdvice(outcome);
    return readable;
}

Result<ExitStatus> run(Arguments& arguments) {
    const PortConfig config = readLineOptions(arguments);
    const SlaveId slave = readSlave(arguments);
    const Schedule schedule = readSchedule(arguments);
    if (arguments.has("--map"))
        return readByMap(arguments, config, slave, schedule);
    for (const Option& option : readMapOptions())
        if (arguments.has(option.name))
            return fail(errors::kOptionNeedsMap, option.name);
    const Point point = readTypedPoint(arguments);
    const int count = arguments.integer("--count", 1, 1, maxReadCount(point.table) / point.type.registers());
    const auto pdu =
        arguments.check()
            .and_then([&] { return Block::make(point.table, point.address, count * point.type.registers()); })
            .and_then(readPdu);
    if (!pdu)
        return failureOf(pdu);

    Master master;
    Session session(master, config, arguments);
    const auto report = session.connection().relay<Outcome>([&](const Outcome& outcome) {
        session.count(outcome.status);
        if (!printPoll(outcome, point, arguments.has("--json")))
            session.markFailed();
    });
    return session.runJob(master, [&] { return pollRequest(master, {{slave, *pdu}}, schedule, report); });
}

} // namespace

Command readCommand() {
    const Options own{
        {"--count", "N", "How many values (default 1)"},
        {"--repeat", "N", "How many polls; 0 polls until stopped (default 1)"},
        {"--interval", "MS", "From one poll to the next (default 1000)"},
    };
    return {"read",
            "Read registers or bits from a slave",
            slaveOption() + addressOptions() + typeOptions() + own + readMapOptions() + lineOptions(),
            {"read /dev/ttyUSB0 --baud 9600 --parity none --slave 17 --address 0 --count 4",
             "read COM3 --ref 30001 --type f32 --order CDAB --repeat 0 --json", "read /dev/ttyUSB0 --map meter.csv"},
            run};
}

} // namespace rtulab::cli
