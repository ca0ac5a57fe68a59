#include "core/files/capture/traffic_lines.h"

#include "core/files/csv.h"
#include "core/traffic/explain_record.h"

namespace rtulab {
namespace {

std::string_view directionOf(const Record& record) {
    if (record.bytes.empty())
        return "";
    return record.direction == Direction::Sent ? "out" : "in";
}

} // namespace

std::string textLineOf(const Record& record, const std::string& time) {
    return fmt::format("{}  {:<3}  {:<38}  {}\n", time, directionOf(record), toHex(record.bytes),
                       summariseRecord(record));
}

std::string csvLineOf(const Record& record, const std::string& time) {
    const auto message = record.message();
    std::vector<std::string> codes;
    for (const Note& note : record.notes)
        codes.emplace_back(noteCode(note.kind));
    return fmt::format("{},{},{},{},{},{},{},{},{}\n", time, directionOf(record), kRecordKindNames[record.kind],
                       message ? std::to_string(number(message->slave)) : "",
                       message ? std::to_string(number(message->function())) : "", toHex(record.bytes),
                       record.replyTime ? fmt::format("{:.3f}", toMilliseconds(*record.replyTime)) : "",
                       joined(codes, " "), csvText(summariseRecord(record)));
}

} // namespace rtulab
