#include "core/master/outcome.h"

#include "core/protocol/pdu.h"

namespace rtulab {

std::optional<ExceptionCode> Outcome::exception() const {
    return status == Status::Exception ? std::optional(ExceptionCode{reply->pdu[1]}) : std::nullopt;
}

std::optional<BlockValues> Outcome::values() const {
    return ok() && reply ? valuesRead(request.pdu, reply->pdu) : std::nullopt;
}

std::string Outcome::title() const {
    switch (status) {
    case Status::Ok:
        return phrase("OK");
    case Status::Exception:
        return exceptionTitle(*exception());
    case Status::PortLost:
        return phrase("Port closed");
    case Status::ReadOnly:
        return phrase("Not sent: read-only");
    default:
        return noteTitle(notes.empty() ? Note{NoteKind::NoReply} : notes.front());
    }
}

std::vector<std::string> Outcome::advice() const {
    std::vector<std::string> sentences;
    if (const auto code = exception())
        sentences.push_back(exceptionAdvice(*code, blockAddressed(request.pdu)));
    if (status == Status::ReadOnly)
        sentences.push_back(phrase("This request could change the device, and the connection is read-only."));
    for (const Note& note : notes)
        sentences.push_back(noteSentence(note));
    return sentences;
}

} // namespace rtulab
