#include "core/protocol/functions/diagnostics.h"

#include "core/protocol/functions/common_fields.h"

#include <algorithm>

namespace rtulab {
namespace {

enum Sub : Word {
    LoopBack = 0x00,
    Restart = 0x01,
    ReadRegister = 0x02,
    ChangeDelimiter = 0x03,
    ListenOnly = 0x04,
    ClearCounters = 0x0A,
    FirstCounter = 0x0B,
    LastCounter = 0x12,
    ClearOverruns = 0x14,
};

constexpr std::array<std::string_view, ClearOverruns + 1> kSubNames{"return query data",
                                                                    "restart communications",
                                                                    "return diagnostic register",
                                                                    "change ASCII delimiter",
                                                                    "force listen-only mode",
                                                                    "",
                                                                    "",
                                                                    "",
                                                                    "",
                                                                    "",
                                                                    "clear counters",
                                                                    "bus message count",
                                                                    "bus error count",
                                                                    "exception count",
                                                                    "server message count",
                                                                    "no-response count",
                                                                    "NAK count",
                                                                    "busy count",
                                                                    "overrun count",
                                                                    "",
                                                                    "clear overrun counter"};

constexpr std::size_t kMaxEvents = 64;
constexpr Word kAlsoClearLog = 0xFF00;
constexpr Byte kReceiveEvent = 0x80;
constexpr Byte kSendEvent = 0x40;
constexpr Byte kListenOnlyEvent = 0x04;
constexpr Byte kRestartEvent = 0x00;

std::string_view subName(int sub) {
    return static_cast<std::size_t>(sub) < kSubNames.size() ? kSubNames[static_cast<std::size_t>(sub)] : "";
}

/// Anything too short to have one counts as a loop-back, whose length check refuses it.
Word subOf(ByteView pdu) {
    return pdu.size() >= 3 ? wordAt(pdu, 1) : Word{LoopBack};
}

bool returnsValue(Word sub) {
    return sub == ReadRegister || (sub >= FirstCounter && sub <= LastCounter);
}

Extent diagnosticsExtent(ByteView pduStart, Side /*side*/) {
    if (pduStart.size() < 3)
        return {Extent::State::NeedsMore};
    return subOf(pduStart) == LoopBack || subName(subOf(pduStart)).empty() ? Extent{} : Extent{Extent::State::Known, 5};
}

bool diagnosticsLengthFits(ByteView pdu, Side side) {
    return diagnosticsExtent(pdu, side).state == Extent::State::Known ? pdu.size() == 5
                                                                      : pdu.size() >= 3 && pdu.size() % 2 == 1;
}

bool diagnosticsReplyFits(ByteView request, ByteView reply) {
    return returnsValue(subOf(request)) ? subOf(reply) == subOf(request) : sameBytes(request, reply);
}

Answer<Bytes> serveDiagnostics(const FunctionSpec& /*spec*/, ByteView request, ServedDevice& device) {
    const Word sub = subOf(request);
    Bytes reply = copyOf(request);
    if (sub == LoopBack)
        return reply;
    const Word data = wordAt(request, 3);
    if (data != 0 && !(sub == Restart && data == kAlsoClearLog) && !(sub == ChangeDelimiter && lowByte(data) == 0))
        return refuse(ExceptionCode::IllegalValue);

    LineHistory& history = device.history;
    if (returnsValue(sub)) {
        reply.resize(3);
        appendWord(reply, sub == ReadRegister ? 0 : history.counters[sub - FirstCounter]);
    } else if (sub == ListenOnly) {
        history.listenOnly = true;
        history.logEvent(kListenOnlyEvent);
        reply.clear();
    } else if (sub == ClearOverruns) {
        history.counters[LineHistory::Overruns] = 0;
    } else if (sub == Restart || sub == ClearCounters) {
        history.counters = {};
        history.eventCount = 0;
    }
    if (sub == Restart) {
        if (data == kAlsoClearLog)
            history.events.clear();
        history.logEvent(kRestartEvent);
        if (std::exchange(history.listenOnly, false))
            reply.clear();
    }
    return reply;
}

Answer<Bytes> serveStatus(const FunctionSpec& /*spec*/, ByteView request, ServedDevice& device) {
    return Bytes{request[0], device.statusBits()};
}

Answer<Bytes> serveEventCounter(const FunctionSpec& /*spec*/, ByteView request, ServedDevice& device) {
    Bytes reply{request[0], 0, 0};
    appendWord(reply, device.history.eventCount);
    return reply;
}

Answer<Bytes> serveEventLog(const FunctionSpec& /*spec*/, ByteView request, ServedDevice& device) {
    const LineHistory& history = device.history;
    Bytes reply{request[0], static_cast<Byte>(6 + history.events.size()), 0, 0};
    appendWord(reply, history.eventCount);
    appendWord(reply, history.counters[LineHistory::BusMessages]);
    reply.insert(reply.end(), history.events.begin(), history.events.end());
    return reply;
}

std::string eventText(Byte event) {
    if ((event & kReceiveEvent) != 0)
        return (event & 0x12) != 0   ? phrase("Received with an error")
               : (event & 0x40) != 0 ? phrase("Received a broadcast")
                                     : phrase("Received");
    if ((event & kSendEvent) != 0)
        return (event & 0x0F) != 0 ? phrase("Sent an exception") : phrase("Finished a request");
    return event == kRestartEvent      ? phrase("Restarted")
           : event == kListenOnlyEvent ? phrase("Entered listen-only mode")
                                       : phrase("Not defined");
}

Fields explainEvents(ByteView data, const std::optional<Block>& /*items*/) {
    Fields fields;
    for (std::size_t at = 0; at < data.size(); ++at)
        fields.push_back({fmt::format("event{}", at), phrase("Event {}", at + 1), FieldRole::Data, at, 1,
                          eventText(data[at]), phrase("One entry of the log; the newest comes first.")});
    return fields;
}

constexpr PayloadCodec kEventsPayload{8, parseRawPayload, rawPayloadText, explainEvents};

constexpr std::array kStatusReply{
    FieldSpec{FieldKind::Byte, "status", "Status bits", "Eight bits whose meaning the device defines.", "0", 0, 0xFF}};
constexpr std::array kDiagnosticsLayout{
    FieldSpec{.kind = FieldKind::Word,
              .key = "sub_function",
              .label = "Sub-function",
              .meaning =
                  "Which test: 0 loop back, 1 restart, 4 listen only, 10 clear counters, 11 to 18 read a counter.",
              .valueName = subName},
    payloadField("data", "Data", "What is looped back, or the counter's value; 0 in most requests.", "0",
                 kRegistersPayload)};
constexpr FieldSpec kBusyField{FieldKind::Word, "status", "Status",
                               "FFFF while an earlier command is still running, otherwise 0."};
constexpr FieldSpec kEventCountField{FieldKind::Word, "event_count", "Event count",
                                     "How many requests have been completed."};
constexpr std::array kEventCounterReply{kBusyField, kEventCountField};
constexpr std::array kEventLogReply{
    byteCountField(6, 6 + kMaxEvents), kBusyField, kEventCountField,
    FieldSpec{FieldKind::Word, "message_count", "Message count",
              "How many good frames the device has seen on the bus."},
    payloadField("events", "Events", "One byte for each event, newest first.", "", kEventsPayload)};

} // namespace

constexpr FunctionSpec kReadExceptionStatus{
    FunctionCode::ReadExceptionStatus, "Read exception status", {}, kStatusReply, serveStatus};
constexpr FunctionSpec kDiagnostics{
    .code = FunctionCode::Diagnostics,
    .name = "Diagnostics",
    .request = kDiagnosticsLayout,
    .reply = kDiagnosticsLayout,
    .serve = serveDiagnostics,
    .repeats = FunctionSpec::kWholeRequest,
    .extent = diagnosticsExtent,
    .lengthFits = diagnosticsLengthFits,
    .replyFits = diagnosticsReplyFits,
    .supports = [](ByteView request) { return !subName(subOf(request)).empty(); },
    .changesDevice = [](ByteView request) { return subOf(request) != LoopBack && !returnsValue(subOf(request)); },
    .getsNoReply = [](ByteView request) { return subOf(request) == ListenOnly; },
};
constexpr FunctionSpec kGetEventCounter{
    FunctionCode::GetEventCounter, "Get comm event counter", {}, kEventCounterReply, serveEventCounter};
constexpr FunctionSpec kGetEventLog{FunctionCode::GetEventLog, "Get comm event log", {}, kEventLogReply, serveEventLog};

bool restartsCommunications(ByteView request) {
    return FunctionCode{request[0]} == FunctionCode::Diagnostics && subOf(request) == Restart;
}

void LineHistory::logEvent(Byte event) {
    events.push_front(event);
    events.resize(std::min(events.size(), kMaxEvents));
}

void LineHistory::noteRequest(bool broadcast) {
    ++counters[OwnMessages];
    logEvent(static_cast<Byte>(kReceiveEvent | (listenOnly ? 0x20 : 0) | (broadcast ? 0x40 : 0)));
}

void LineHistory::noteOutcome(ByteView request, ByteView reply, bool broadcast) {
    const int code = !reply.empty() && marksException(reply[0]) ? reply[1] : 0;
    const auto function = FunctionCode{request[0]};
    if (code == 0 && function == FunctionCode::Diagnostics && !listenOnly &&
        (subOf(request) == Restart || subOf(request) == ClearCounters))
        return;
    const auto count = [](Word& counter, bool happened) { counter = static_cast<Word>(counter + (happened ? 1 : 0)); };
    count(counters[Unanswered], broadcast || reply.empty());
    count(counters[Exceptions], code != 0);
    count(counters[Naks], code == number(ExceptionCode::NegativeAcknowledge));
    count(counters[Busy], code == number(ExceptionCode::Busy));
    count(eventCount, code == 0 && !reply.empty() && function != FunctionCode::GetEventCounter);
    constexpr std::array<Byte, 8> kBitOfCode{0, 1, 1, 1, 2, 4, 4, 8};
    logEvent(static_cast<Byte>(kSendEvent | (listenOnly ? 0x20 : 0) |
                               (code < 8 ? kBitOfCode[static_cast<std::size_t>(code)] : 0)));
}

} // namespace rtulab
