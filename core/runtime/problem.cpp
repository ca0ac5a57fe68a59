#include "core/runtime/problem.h"

#include "core/protocol/pdu.h"

namespace rtulab {

std::string Problem::fixTitle() const {
    switch (fix) {
    case Fix::None:
        return {};
    case Fix::ShowBus:
        return phrase("Choose a port");
    case Fix::Scan:
        return phrase("Scan for it");
    case Fix::Survey:
        return phrase("Find its registers");
    case Fix::FindBaudRate:
        return phrase("Find the baud rate");
    case Fix::LineSettings:
        return phrase("Open the settings");
    case Fix::AcceptSwappedCrc:
        return phrase("Accept swapped CRCs");
    case Fix::WaitLonger:
        return phrase("Wait {}", durationText(timeout));
    case Fix::UseOrder:
        return phrase("Use {}", kOrderNames[orders.second]);
    case Fix::AddAddresses:
        return phrase("Add the addresses");
    case Fix::StopFaults:
        return phrase("Switch them off");
    case Fix::RetryLog:
        return phrase("Try again");
    case Fix::ShowPoints:
        return phrase("Show them");
    }
    return {};
}

Problem problemOfNote(const Note& note, LinkKind link, Role role, Duration timeout) {
    Problem problem{.title = noteTitle(note, link),
                    .advice = noteSentence(note, link),
                    .topic = link.medium == Medium::Serial ? ProblemTopic::DamagedFrames : ProblemTopic::Network};
    const bool isMaster = role == Role::Master;
    switch (note.kind) {
    case NoteKind::NoReply:
    case NoteKind::OtherSlave:
        problem.topic = ProblemTopic::NoReply;
        problem.fix = isMaster ? Fix::Scan : Fix::None;
        break;
    case NoteKind::LineSettings:
        problem.fix = isMaster                                                 ? Fix::Scan
                      : role == Role::Monitor && link.medium == Medium::Serial ? Fix::FindBaudRate
                                                                               : Fix::None;
        break;
    case NoteKind::LateReply:
    case NoteKind::MaybeLate:

        problem.title = phrase("Replies come late");
        problem.topic = ProblemTopic::Timing;
        problem.fix = isMaster && timeout < kMaxWait ? Fix::WaitLonger : Fix::None;
        problem.timeout =
            std::min<Duration>(std::chrono::ceil<std::chrono::duration<std::int64_t, std::deci>>(
                                   2 * (timeout + (note.kind == NoteKind::LateReply ? note.first * 1ms : 0ms))),
                               kMaxWait);
        break;
    case NoteKind::CrcSwapped:
        problem.fix = Fix::AcceptSwappedCrc;
        break;
    case NoteKind::WrongTransaction:
    case NoteKind::GapInFrame:
    case NoteKind::GapTooShort:
        problem.fix = Fix::LineSettings;
        break;
    case NoteKind::OtherEncoding:
        problem.fix = link.medium == Medium::Serial ? Fix::LineSettings : Fix::ShowBus;
        break;
    default:
        break;
    }
    return problem;
}

Problem problemOfOutcome(const Outcome& outcome, Duration timeout) {
    Problem problem;
    if (const auto code = outcome.exception()) {
        const bool fromGateway = code == ExceptionCode::GatewayPath || code == ExceptionCode::GatewayTarget;
        problem = {.title = outcome.title(),
                   .topic = ProblemTopic::Exception,
                   .fix = fromGateway                            ? Fix::Scan
                          : *code <= ExceptionCode::IllegalValue ? Fix::Survey
                                                                 : Fix::None};
    } else {
        problem = problemOfNote(outcome.notes.empty() ? Note{NoteKind::NoReply} : outcome.notes.front(),
                                {outcome.encoding, outcome.medium}, Role::Master, timeout);
    }
    problem.advice = joined(outcome.advice(), " ");
    if (const auto block = blockRead(outcome.request.pdu); block && outcome.exception())
        problem.advice = phrase("Reading {} was refused. {}", block->text(), problem.advice);
    return problem;
}

} // namespace rtulab
