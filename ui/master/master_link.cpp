#include "ui/master/master_link.h"

#include "core/master/polling.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/message_line.h"

namespace rtulab::ui {
namespace {

void sayWritten(MessageLine* message, const PlannedWrite& write, const WriteResult& result) {
    const Point& point = write.point;
    const std::string target = point.name.empty() ? write.block.text() : printable(point.name);
    if (!result.outcome.ok())
        return showOutcome(message, result.outcome,
                           qs(phrase("Writing {} to {} failed.", shownWithUnit(point, write.values[0]), target)));
    const auto shown = [&](WordView words) {
        const auto value = readPoint(point, words);
        return value ? shownWithUnit(point, *value) : value.error().message();
    };
    const std::string wrote = phrase("Wrote {} to {}", shown(result.written), target);
    if (!result.readBack)
        message->say(Tone::Plain, qs(phrase("{} as a broadcast, which no slave confirms.", wrote)));
    else if (!result.readBack->ok())
        message->say(Tone::Warning, qs(phrase("{}, but could not read it back: {}.", wrote, result.readBack->title())));
    else if (result.readsBackOtherwise())
        message->say(Tone::Warning, qs(phrase("{}, but it reads back as {}. The device may have limited or refused it.",
                                              wrote, shown(result.readBack->values()->values))));
    else
        message->say(Tone::Good, qs(phrase("{}, and read it back.", wrote)));
}

} // namespace

void MasterLink::start(JobId id, JobMaker maker) {
    session_.connection().post([this, id, maker = std::move(maker)] { master_.start(id, maker(master_)); });
}

void MasterLink::cancel(JobId id) {
    session_.connection().post([this, id] { master_.cancel(id); });
}

void MasterLink::afterConsent(QWidget* parent, bool isBroadcastWrite, const JobMaker& maker) {
    const auto go = [this, maker] {
        if (ensureOpen())
            start(newJobId(), maker);
    };
    if (isBroadcastWrite && !session_.config().rules.readOnly)
        confirm(parent, BusSession::tr("Address 0 is a broadcast: every device on the bus will carry out this write."),
                BusSession::tr("Write to all"), go);
    else
        go();
}

void MasterLink::send(QWidget* parent, const Request& request, const std::function<void(const Outcome&)>& done) {
    afterConsent(parent, request.message.slave == SlaveId::Broadcast && mayChangeDevice(request),
                 [request, report = relay<Outcome>(done)](Master& master) { return askOnce(master, request, report); });
}

void MasterLink::write(const Request& base, const Point& point, const QString& text, WriteStyle style,
                       MessageLine* message, const std::function<void(const Outcome&)>& done) {
    const auto planned = planWrite(base, point, {text.toStdString()}, style);
    if (!message->accepts(planned))
        return;
    const auto report = relay<WriteResult>([message, done, write = *planned](const WriteResult& result) {
        sayWritten(message, write, result);
        if (result.readBack)
            done(*result.readBack);
    });
    afterConsent(message, base.message.slave == SlaveId::Broadcast, [write = *planned, report](Master& master) {
        return performWrite(master, write, ReadBack::Yes, report);
    });
}

Record recordOfAnswer(const Outcome& outcome) {
    Record reply = recordOfFrame(outcome.frame, Side::Reply, outcome.encoding);
    reply.request = outcome.request;
    reply.notes = outcome.notes;
    return reply;
}

void showOutcome(MessageLine* message, const Outcome& outcome, const QString& whatFailed) {
    const QString advice = qs(joined(outcome.advice(), " "));
    const QString title = qs(outcome.title());
    if (outcome.ok())
        message->say(Tone::Warning, advice);
    else
        message->say(Tone::Bad, (whatFailed + " " + (advice.startsWith(title) ? "" : title + ". ") + advice).trimmed());
}

} // namespace rtulab::ui
