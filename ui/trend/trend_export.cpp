#include "ui/trend/trend_export.h"

#include "core/files/csv.h"
#include "core/files/value_log.h"
#include "core/files/wall_clock.h"

namespace rtulab::ui {

Result<Saved> exportTracks(const std::vector<Track>& tracks, Duration toWallClock, const std::string& path) {
    auto file = SaveFile::open(path);
    if (!file)
        return failureOf(file);
    std::string text = "time";
    for (const Track& track : tracks)
        text += "," + csvText(columnTitle(track.point.name, track.point.unit));
    // A row for each moment at which any of them has a sample.
    for (std::vector<std::size_t> next(tracks.size());;) {
        Instant time = kNever;
        for (std::size_t index = 0; index < tracks.size(); ++index)
            if (next[index] < tracks[index].history.size())
                time = std::min(time, tracks[index].history.at(next[index]).time);
        text += '\n';
        if (time == kNever || text.size() > 1'000'000)
            if (!file->write(std::exchange(text, {})) || time == kNever)
                return file->commit();
        text += isoTime(time.time_since_epoch() + toWallClock);
        for (std::size_t index = 0; index < tracks.size(); ++index) {
            const History& history = tracks[index].history;
            const auto value = next[index] < history.size() && history.at(next[index]).time == time
                                   ? history.at(next[index]++).value
                                   : std::nullopt;
            text += "," + (value ? valueText(*value) : "");
        }
    }
}

} // namespace rtulab::ui
