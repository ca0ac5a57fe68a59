#include "ui/session/traffic_cells.h"

#include "core/protocol/pdu.h"
#include "core/runtime/traffic_names.h"
#include "core/traffic/explain_record.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/icons.h"

#include <QString>
#include <QStringList>
#include <optional>

namespace rtulab::ui {
namespace {

constexpr std::size_t kMaxValuesInRow = 12;

ColumnSpec timeColumn(Timebase timebase) {
    return timebase == Timebase::Numbered ? figuresColumn(TrafficModel::tr("Frame"))
                                          : figuresColumn(TrafficModel::tr("Time"), 11);
}

Tone toneOfRecord(const Record& record) {
    return record.isEcho()                                                        ? Tone::Muted
           : !record.isError()                                                    ? Tone::Plain
           : record.kind == RecordKind::Noise || record.kind <= RecordKind::Reply ? Tone::Warning
                                                                                  : Tone::Bad;
}

CellView bytesCell(const std::optional<Record>& record) {
    return record ? CellView{.text = qs(toHex(record->bytes)), .fixedWidth = true, .roles = byteRoles(*record)}
                  : CellView();
}

CellView replyTimeCell(const Record& record) {
    return record.replyTime
               ? CellView{.text = qs(durationText(*record.replyTime)), .number = toSeconds(*record.replyTime)}
               : CellView();
}

CellView meaningCell(const Record& record, const QString& text) {
    return {.text = text, .tone = toneOfRecord(record), .tip = (text + '\n' + paragraphs(adviceFor(record))).trimmed()};
}

std::optional<Message> requestOf(const TrafficModel::Exchange& exchange) {
    return exchange.request ? exchange.request->message() : exchange.answer->request;
}

CellView requestCell(const std::optional<Message>& request) {
    if (!request)
        return {};
    if (const auto block = blockWritten(request->pdu))
        return {.text = TrafficModel::tr("Write %1").arg(qs(referenceRangeText(*block))),
                .tone = Tone::Accent,
                .tip = qs(functionTitle(request->function())),
                .icon = Icon::Edit};
    const auto block = blockRead(request->pdu);
    return {.text = block ? TrafficModel::tr("Read %1").arg(qs(referenceRangeText(*block)))
                          : qs(functionTitle(request->function())),
            .tip = qs(functionTitle(request->function()))};
}

CellView resultCell(const Record& last) {
    if (last.isEcho())
        return {TrafficModel::tr("echo"), Tone::Muted};
    const QStringList words{{},
                            last.isError() ? TrafficModel::tr("doubtful") : TrafficModel::tr("ok"),
                            TrafficModel::tr("exception"),
                            TrafficModel::tr("damaged"),
                            TrafficModel::tr("stray bytes"),
                            TrafficModel::tr("no reply"),
                            TrafficModel::tr("port")};
    return {words[number(last.kind)],
            last.kind == RecordKind::Reply && !last.isError() ? Tone::Good : toneOfRecord(last)};
}

CellView detailsCell(const TrafficModel::Exchange& exchange, const TrafficNames& names) {
    const Record& last = exchange.last();
    // The reply to a write does not say what was written.
    const bool isPlainWrite = exchange.request && last.request && !last.isError() && blockWritten(last.requestPdu()) &&
                              !blockRead(last.requestPdu()) && names.valuesText(last, 1).empty();
    QString text = qs(names.summarise(isPlainWrite ? *exchange.request : last, kMaxValuesInRow));
    // The slave has a column of its own.
    if (const auto request = requestOf(exchange))
        text.remove(qs(phrase("Slave {}: ", number(request->slave))));
    if (exchange.request && exchange.answer && !isPlainWrite)
        for (const Note& note : exchange.request->notes)
            text.prepend(qs(noteTitle(note, last.link())) + ". ");
    return meaningCell(last, text);
}

} // namespace

std::vector<ColumnSpec> transactionColumns(Timebase timebase) {
    using Width = ColumnSpec::Width;
    return {timeColumn(timebase),
            figuresColumn(TrafficModel::tr("Slave"), 3),
            {TrafficModel::tr("Request"), 16},
            {TrafficModel::tr("Result"), 5},
            figuresColumn(TrafficModel::tr("Reply"), 7),
            restColumn(TrafficModel::tr("Values and remarks"), 28),
            {TrafficModel::tr("Request bytes"), 23, Width::Fixed},
            {TrafficModel::tr("Reply bytes"), 30, Width::Fixed, false, true}};
}

std::vector<ColumnSpec> frameColumns(Timebase timebase) {
    return {timeColumn(timebase),
            {TrafficModel::tr("Dir"), 5},
            {TrafficModel::tr("Bytes"), 38, ColumnSpec::Width::Fixed},
            {TrafficModel::tr("CRC"), 3},
            figuresColumn(TrafficModel::tr("Reply"), 7),
            restColumn(TrafficModel::tr("Meaning"), 28)};
}

CellView transactionCell(const TrafficModel::Exchange& exchange, TrafficModel::Column column,
                         const TrafficNames& names) {
    switch (column) {
    case TrafficModel::Slave: {
        const auto message = exchange.last().isIntact() ? exchange.last().message() : requestOf(exchange);
        return message ? numberCell(number(requestOf(exchange).value_or(*message).slave)) : CellView();
    }
    case TrafficModel::RequestColumn:
        return requestCell(requestOf(exchange));
    case TrafficModel::ResultColumn:
        return resultCell(exchange.last());
    case TrafficModel::ReplyTime:
        return replyTimeCell(exchange.last());
    case TrafficModel::BytesColumn:
        return bytesCell(exchange.request || exchange.answer->request ? exchange.request : exchange.answer);
    case TrafficModel::ReplyBytes:
        return exchange.request || exchange.answer->request ? bytesCell(exchange.answer) : CellView();
    default:
        return detailsCell(exchange, names);
    }
}

CellView frameCell(const Record& record, TrafficModel::FrameColumn column, const TrafficNames& names) {
    switch (column) {
    case TrafficModel::FrameDirection:
        return {record.bytes.empty()                  ? QString()
                : record.direction == Direction::Sent ? TrafficModel::tr("→ out")
                                                      : TrafficModel::tr("← in")};
    case TrafficModel::FrameBytes:
        return bytesCell(record);
    case TrafficModel::FrameCheck:
        if (const CheckVerdict verdict = checkVerdict(record); verdict != CheckVerdict::None)
            return verdict == CheckVerdict::Good ? CellView{TrafficModel::tr("ok"), Tone::Good}
                                                 : CellView{TrafficModel::tr("bad"), Tone::Bad};
        return {};
    case TrafficModel::FrameReplyTime:
        return replyTimeCell(record);
    default:
        return meaningCell(record, qs(names.summarise(record, kMaxValuesInRow)));
    }
}

} // namespace rtulab::ui
