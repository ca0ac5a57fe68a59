#include "core/master/device_round.h"

namespace rtulab {

bool DeviceRound::add(const PollReport& report) {
    if (points_ != report.points) {
        points_ = report.points;
        results_.assign(points_->size(), {});
        summary_ = {Status::Ok};
    }
    Notes notes = summary_.notes;
    if (summary_.ok() || report.outcome.status == Status::PortLost)
        summary_ = report.outcome;
    notes.insert(notes.end(), report.outcome.notes.begin(), report.outcome.notes.end());
    for (const Note& note : notes)
        addNote(summary_.notes, note);

    const auto values = report.outcome.values();
    for (const std::size_t index : report.indices) {
        PointResult& result = results_[index] = {};
        if (!values) {
            result.failure = report.outcome.title();
            continue;
        }
        const WordView words = values->part((*points_)[index].block());
        result.words.assign(words.begin(), words.end());
        if (const auto value = readPoint((*points_)[index], words))
            result.value = *value;
        else
            result.failure = value.error().message();
    }
    if (report.endsRound)
        points_.reset();
    return report.endsRound;
}

bool DeviceRound::isComplete() const {
    return std::ranges::all_of(results_, [](const PointResult& result) { return result.value.has_value(); });
}

} // namespace rtulab
